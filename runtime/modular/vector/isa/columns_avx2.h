/* The gather of contract.h, for AVX2 and AVX-512 alike: a column is one 256-bit vector. */
#ifndef RG_COLUMNS_AVX2_H
#define RG_COLUMNS_AVX2_H

#include "runtime/modular/rows/layout.h"

#include <immintrin.h>

static inline void pick_lanes(uint32_t *to, const uint32_t *const *from, size_t offset,
                              const rg_source *sources, int count) {
  __m256 picked = _mm256_setzero_ps();
#pragma GCC unroll 8
  for (int s = 0; s < count; s++) {
    __m256i lanes = _mm256_loadu_si256((const __m256i *)sources[s].lanes);
    __m256 moved =
        _mm256_permutevar8x32_ps(_mm256_loadu_ps((const float *)from[s] + offset), lanes);
    picked = s == 0 ? moved : _mm256_blendv_ps(picked, moved, _mm256_castsi256_ps(lanes));
  }
  _mm256_storeu_ps((float *)to, picked);
}

#endif
