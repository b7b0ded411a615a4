/* The modular steps for any CPU. */
#include "lanes_portable.h"

#define ISA rg_isa_portable
#define ISA_NAME "portable"
#include "runtime/modular/vector/assemble.h"
