/* The primitives of contract.h on AVX2: four rows at once. */
#ifndef RG_LANES_AVX2_H
#define RG_LANES_AVX2_H

#include "columns_avx2.h"

#include <immintrin.h>
#include <stdint.h>
#include <string.h>

enum { LANES = 4, RADIX_BITS = 32, MAX_SUMS = 10, MAX_OUTPUTS = 3 };

typedef __m256i lanes;
typedef struct {
  lanes prime, negated_inverse;
} modulus;

static inline lanes zero(void) {
  return _mm256_setzero_si256();
}

static inline lanes splat(uint32_t value) {
  return _mm256_set1_epi32((int)value); /* products ignore the upper half of a lane */
}

static inline lanes splat_lane(const lanes *from, size_t index) {
  uint32_t value = 0;
  memcpy(&value, (const char *)from + index * sizeof(uint64_t), sizeof value);
  return splat(value);
}

static inline modulus modulus_of(uint32_t prime, uint64_t negated_inverse) {
  return (modulus){splat(prime), splat((uint32_t)negated_inverse)};
}

static inline lanes in_register(lanes value) {
  __asm__ volatile("" : "+x"(value));
  return value;
}

static inline lanes load(const uint32_t *from) {
  return _mm256_cvtepu32_epi64(_mm_loadu_si128((const __m128i *)from));
}

static inline void store(modulus m, uint32_t *to, lanes value) {
  __m128i narrow =
      _mm_castps_si128(_mm_shuffle_ps(_mm_castsi128_ps(_mm256_castsi256_si128(value)),
                                      _mm_castsi128_ps(_mm256_extracti128_si256(value, 1)), 0x88));
  narrow = _mm_min_epu32(narrow, _mm_sub_epi32(narrow, _mm256_castsi256_si128(m.prime)));
  _mm_storeu_si128((__m128i *)to, narrow);
}

static inline lanes add(lanes a, lanes b) {
  return _mm256_add_epi64(a, b);
}

static inline lanes sub(lanes a, lanes b) {
  return _mm256_sub_epi64(a, b);
}

static inline lanes mul(lanes a, lanes b) {
  return _mm256_mul_epu32(a, b);
}

static inline lanes madd(lanes sum, lanes a, lanes b) {
  return add(sum, mul(a, b));
}

static inline lanes madd_loaded(lanes sum, lanes a, const uint32_t *from) {
  return madd(sum, a, load(from));
}

static inline lanes reduce_in_upper_halves(modulus m, lanes sum) {
  return madd(sum, mul(sum, m.negated_inverse), m.prime);
}

static inline lanes reduce(modulus m, lanes sum) {
  return _mm256_srli_epi64(reduce_in_upper_halves(m, sum), RADIX_BITS);
}

static inline lanes prime_of(modulus m) {
  return _mm256_srli_epi64(m.prime, 32);
}

static inline lanes lowered(modulus m, lanes value) {
  return _mm256_min_epu32(value, _mm256_sub_epi32(value, m.prime));
}

static inline void store_two(modulus m, uint32_t *to, lanes a, lanes b) {
  __m256 mixed = _mm256_shuffle_ps(_mm256_castsi256_ps(reduce_in_upper_halves(m, a)),
                                   _mm256_castsi256_ps(reduce_in_upper_halves(m, b)), 0xdd);
  lanes both = lowered(m, _mm256_permute4x64_epi64(_mm256_castps_si256(mixed), 0xd8));
  _mm_storeu_si128((__m128i *)to, _mm256_castsi256_si128(both));
  _mm_storeu_si128((__m128i *)(to + RG_TILE), _mm256_extracti128_si256(both, 1));
}

static inline lanes load_turned(const uint32_t *column, int turn) {
  lanes turned = _mm256_add_epi32(_mm256_setr_epi64x(0, 1, 2, 3), _mm256_set1_epi32(turn));
  return _mm256_permutevar8x32_epi32(_mm256_loadu_si256((const __m256i *)column), turned);
}

static inline uint64_t prepare_constant(uint32_t prime, uint32_t constant) {
  return ((uint64_t)constant << RADIX_BITS) % prime;
}

static inline lanes minuend(modulus m, lanes a) {
  return add(a, add(m.prime, m.prime));
}

static inline lanes times_difference(modulus m, lanes a, lanes b, const uint64_t *constants) {
  return reduce(m, mul(sub(a, b), _mm256_loadu_si256((const __m256i *)constants)));
}

#endif
