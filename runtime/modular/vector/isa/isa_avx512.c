/* The modular steps for AVX-512 IFMA. */
#include "lanes_avx512.h"

#define ISA rg_isa_avx512
#define ISA_NAME "avx512"
#include "runtime/modular/vector/assemble.h"
