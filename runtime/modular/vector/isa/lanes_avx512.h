/* The primitives of contract.h on AVX-512 IFMA: eight rows at once, one instruction a product. */
#ifndef RG_LANES_AVX512_H
#define RG_LANES_AVX512_H

#include "columns_avx2.h"

#include <immintrin.h>
#include <stdint.h>
#include <string.h>

enum { LANES = 8, RADIX_BITS = 52, MAX_SUMS = 24, MAX_OUTPUTS = 4 };

typedef __m512i lanes;
typedef struct {
  lanes prime, negated_inverse;
  __m256i narrow_prime;
} modulus;

static inline lanes zero(void) {
  return _mm512_setzero_si512();
}

static inline lanes splat(uint32_t value) {
  return _mm512_set1_epi64(value);
}

static inline lanes splat_lane(const lanes *from, size_t index) {
  uint64_t value = 0;
  memcpy(&value, (const char *)from + index * sizeof value, sizeof value);
  return _mm512_set1_epi64((long long)value);
}

static inline modulus modulus_of(uint32_t prime, uint64_t negated_inverse) {
  return (modulus){splat(prime), _mm512_set1_epi64((long long)negated_inverse),
                   _mm256_set1_epi32((int)prime)};
}

static inline lanes in_register(lanes value) {
  __asm__ volatile("" : "+v"(value));
  return value;
}

static inline lanes load(const uint32_t *from) {
  return _mm512_cvtepu32_epi64(_mm256_loadu_si256((const __m256i *)from));
}

static inline void store(modulus m, uint32_t *to, lanes value) {
  __m256i narrow = _mm512_cvtepi64_epi32(value);
  narrow = _mm256_min_epu32(narrow, _mm256_sub_epi32(narrow, m.narrow_prime));
  _mm256_storeu_si256((__m256i *)to, narrow);
}

static inline lanes add(lanes a, lanes b) {
  return _mm512_add_epi64(a, b);
}

static inline lanes sub(lanes a, lanes b) {
  return _mm512_sub_epi64(a, b);
}

static inline lanes mul(lanes a, lanes b) {
  return _mm512_mul_epu32(a, b);
}

static inline lanes madd(lanes sum, lanes a, lanes b) {
  return _mm512_madd52lo_epu64(sum, a, b);
}

static inline lanes madd_loaded(lanes sum, lanes a, const uint32_t *from) {
  return madd(sum, a, load(from));
}

/* The low halves add up to 0 or R, so their carry is had by rounding the sum up. */
static inline lanes reduce(modulus m, lanes sum) {
  lanes multiple = _mm512_madd52lo_epu64(zero(), sum, m.negated_inverse);
  lanes rounded_up = add(sum, _mm512_set1_epi64((1LL << RADIX_BITS) - 1));
  return _mm512_madd52hi_epu64(_mm512_srli_epi64(rounded_up, RADIX_BITS), multiple, m.prime);
}

static inline lanes prime_of(modulus m) {
  return m.prime;
}

static inline lanes lowered(modulus m, lanes value) {
  return _mm512_min_epu64(value, sub(value, m.prime));
}

static inline void store_two(modulus m, uint32_t *to, lanes a, lanes b) {
  lanes low_halves = _mm512_setr_epi32(0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30);
  _mm512_storeu_si512(to, _mm512_permutex2var_epi32(reduce(m, a), low_halves, reduce(m, b)));
}

static inline lanes load_turned(const uint32_t *column, int turn) {
  lanes turned = add(_mm512_setr_epi64(0, 1, 2, 3, 4, 5, 6, 7), _mm512_set1_epi64(turn));
  return _mm512_maskz_permutexvar_epi32(
      0x5555, _mm512_and_si512(turned, splat(RG_TILE - 1)),
      _mm512_castsi256_si512(_mm256_loadu_si256((const __m256i *)column)));
}

/* constant / prime, as a rounded fraction of 52 bits. */
static inline uint64_t prepare_constant(uint32_t prime, uint32_t constant) {
  uint64_t shifted = (uint64_t)constant << 26;
  return (shifted / prime << 26) + ((shifted % prime << 26) + prime / 2) / prime;
}

static inline lanes minuend(modulus m, lanes a) {
  (void)m;
  return a;
}

/* The product's fractional part, times the prime. As |a - b| < 2^26, the rounding of the constant
 * moves that fraction by under 2^25 units, so from the middle of a residue's 2^26 it stays inside.
 */
static inline lanes times_difference(modulus m, lanes a, lanes b, const uint64_t *constants) {
  lanes fraction = madd(splat(1 << 25), sub(a, b), _mm512_loadu_si512(constants));
  return _mm512_madd52hi_epu64(zero(), fraction, m.prime);
}

#endif
