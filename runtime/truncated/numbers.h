/* Reals in the lanes of a vector: doubles, or with RG_WORDS = 2 the sums of two. */
#ifndef RG_TRUNCATED_NUMBERS_H
#define RG_TRUNCATED_NUMBERS_H

#include "lanes.h"

typedef struct {
  lanes word[RG_WORDS];
} real;

typedef struct {
  real re, im;
} complex;

#if RG_WORDS == 1
INLINE real real_of(lanes high, lanes low) {
  (void)low;
  return (real){{high}};
}

INLINE real add(real a, real b) {
  return (real){{a.word[0] + b.word[0]}};
}

INLINE real multiply_add(real a, real b, real c) {
  return (real){{fused(a.word[0], b.word[0], c.word[0])}};
}

INLINE real tidy(real a) {
  return a;
}
#else
INLINE real real_of(lanes high, lanes low) {
  return (real){{high, low}};
}

/* Knuth's sum, with what rounding took from it. */
INLINE real exact_sum(lanes a, lanes b) {
  lanes sum = a + b;
  lanes from_b = sum - a;
  return real_of(sum, (a - (sum - from_b)) + (b - from_b));
}

/* The low word may grow by a few bits in a row of these, until `tidy`. */
INLINE real add(real a, real b) {
  real sum = exact_sum(a.word[0], b.word[0]);
  return real_of(sum.word[0], sum.word[1] + a.word[1] + b.word[1]);
}

INLINE real multiply_add(real a, real b, real c) {
  lanes product = a.word[0] * b.word[0];
  lanes low = fused(a.word[1], b.word[0], product_error(a.word[0], b.word[0], product));
  return add(real_of(product, fused(a.word[0], b.word[1], low)), c);
}

INLINE real tidy(real a) {
  return exact_sum(a.word[0], a.word[1]);
}
#endif

INLINE real negated(real a) {
  return real_of(-a.word[0], -a.word[RG_WORDS - 1]);
}

INLINE real quotient(double numerator, double denominator) {
  lanes divisor = splat(denominator);
  lanes high = numerator / divisor;
  lanes product = high * divisor;
  return real_of(high, (numerator - product - product_error(high, divisor, product)) / divisor);
}

INLINE complex sum(complex a, complex b) {
  return (complex){add(a.re, b.re), add(a.im, b.im)};
}

/* factor * a + b, here and below. */
INLINE complex scaled_sum(real factor, complex a, complex b) {
  return (complex){multiply_add(factor, a.re, b.re), multiply_add(factor, a.im, b.im)};
}

INLINE complex product_sum(complex factor, complex a, complex b) {
  complex turned = {negated(a.im), a.re};
  return scaled_sum(factor.im, turned, scaled_sum(factor.re, a, b));
}

#endif
