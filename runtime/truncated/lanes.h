/* A vector of doubles, one for each node, in the instruction set that the build names. */
#ifndef RG_TRUNCATED_LANES_H
#define RG_TRUNCATED_LANES_H

#if defined(RG_ISA_avx512) || defined(RG_ISA_avx2)
#include <immintrin.h>
#endif

#if defined(RG_ISA_avx512)
enum { LANES = 8 };
#define FUSED(a, b, c) _mm512_fmadd_pd(a, b, c)
#elif defined(RG_ISA_avx2)
enum { LANES = 4 };
#define FUSED(a, b, c) _mm256_fmadd_pd(a, b, c)
#elif defined(RG_ISA_neon)
#include <arm_neon.h>
enum { LANES = 2 };
#define FUSED(a, b, c) vfmaq_f64(c, a, b)
#else
enum { LANES = 2 };
#endif

#define INLINE static inline __attribute__((always_inline))

typedef double lanes __attribute__((vector_size(LANES * sizeof(double))));

INLINE lanes splat(double value) {
  return value - (lanes){0};
}

#ifdef FUSED
INLINE lanes fused(lanes a, lanes b, lanes c) {
  return FUSED(a, b, c);
}

/* What rounding took from the product of a and b. */
INLINE lanes product_error(lanes a, lanes b, lanes product) {
  return FUSED(a, b, -product);
}
#else
INLINE lanes fused(lanes a, lanes b, lanes c) {
  return a * b + c;
}

/* Dekker's product: halves of 26 bits multiply exactly. */
INLINE lanes upper_half(lanes a) {
  lanes spread = a * (0x1p27 + 1);
  return spread - (spread - a);
}

INLINE lanes product_error(lanes a, lanes b, lanes product) {
  lanes a_high = upper_half(a);
  lanes b_high = upper_half(b);
  lanes a_low = a - a_high;
  lanes b_low = b - b_high;
  return a_high * b_high - product + a_high * b_low + a_low * b_high + a_low * b_low;
}
#endif

#endif
