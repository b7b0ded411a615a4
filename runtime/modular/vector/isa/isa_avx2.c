/* The modular steps for AVX2. */
#include "lanes_avx2.h"

#define ISA rg_isa_avx2
#define ISA_NAME "avx2"
#include "runtime/modular/vector/assemble.h"
