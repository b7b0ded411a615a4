/* The modular steps for NEON, which every aarch64 has. */
#include "lanes_neon.h"

#define ISA rg_isa_neon
#define ISA_NAME "neon"
#include "runtime/modular/vector/assemble.h"
