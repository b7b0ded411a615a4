/* Chooses instruction sets at run time. */
#include "isa.h"

#include <stddef.h>

const rg_isa *rg_available_isa(int index) {
#ifdef __x86_64__
  int has_avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("popcnt") &&
                 __builtin_cpu_supports("fma");
  if (has_avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
      __builtin_cpu_supports("avx512ifma") && index-- == 0)
    return &rg_isa_avx512;
  if (has_avx2 && index-- == 0)
    return &rg_isa_avx2;
#elif defined(__AARCH64EL__)
  if (index-- == 0)
    return &rg_isa_neon;
#endif
  return index == 0 ? &rg_isa_portable : NULL;
}
