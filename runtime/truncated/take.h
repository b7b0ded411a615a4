/* Takes one person out of one sheet. */
#ifndef RG_TRUNCATED_TAKE_H
#define RG_TRUNCATED_TAKE_H

#include "layout.h"
#include "numbers.h"

typedef struct {
  const complex *moments;
  const real *minus_inverses; /* -1 / k, by k */
  real minus_centre;
} person;

enum { SUMS_AT_ONCE = RG_WORDS == 1 ? 4 : 2 };

/* The coefficient of P_2^e u^i. */
#define AT(e, i) block[rg_diagonal(slack - (i)) + (e)]

/* Puts P_2 + u^2 - a for P_2. */
INLINE void shift_block(complex *block, int slack, real minus_centre) {
  for (int round = 0; round < slack / 2; round++)
    for (int e = slack / 2; e > round; e--) {
      int length = slack - 2 * e + 1;
      complex before[2] = {0};
      for (int i = 0; i < length; i++) {
        complex higher = AT(e, i);
        AT(e - 1, i) = sum(before[0], scaled_sum(minus_centre, higher, AT(e - 1, i)));
        before[0] = before[1];
        before[1] = higher;
      }
      AT(e - 1, length) = sum(before[0], AT(e - 1, length));
      AT(e - 1, length + 1) = sum(before[1], AT(e - 1, length + 1));
    }
}

/* Multiplies by exp(-(x^2 - a) P_2 / 2) under the integral. */
INLINE void unshift_block(complex *block, int slack, const person *x) {
  real minus_centre = x->minus_centre;
  for (int round = slack / 2 - 1; round >= 0; round--)
    for (int e = round + 1; e <= slack / 2; e++) {
      real factor = x->minus_inverses[2 * e];
      complex lower[2] = {AT(e - 1, 0), AT(e - 1, 1)};
      for (int i = 0; i <= slack - 2 * e; i++) {
        complex next = AT(e - 1, i + 2);
        AT(e, i) = scaled_sum(factor, scaled_sum(minus_centre, lower[0], next), AT(e, i));
        lower[0] = lower[1];
        lower[1] = next;
      }
    }
}

/* So many entries, from `first` on, of the Hankel product of the moments with a row. */
INLINE void integrate_some(complex *block, int slack, int e, const complex *restrict row,
                           const complex *restrict moments, int first, int count) {
  complex sums[SUMS_AT_ONCE] = {0};
  for (int i = slack - 2 * e; i >= 0; i--) { /* the small terms first */
#pragma GCC unroll 4
    for (int b = 0; b < count; b++)
      sums[b] = product_sum(moments[first + b + i], row[i], sums[b]);
  }
#pragma GCC unroll 4
  for (int b = 0; b < count; b++)
    AT(e, first + b) = (complex){tidy(sums[b].re), tidy(sums[b].im)};
}

INLINE void integrate_block(complex *block, int slack, const complex *moments) {
  complex row[RG_MAX_CUTOFF + 1];
  for (int e = 0; 2 * e <= slack; e++) {
    int length = slack - 2 * e + 1;
    int first = 0;
    for (int i = 0; i < length; i++)
      row[i] = AT(e, i);
    for (; first + SUMS_AT_ONCE <= length; first += SUMS_AT_ONCE)
      integrate_some(block, slack, e, row, moments, first, SUMS_AT_ONCE);
    if (length - first == 1)
      integrate_some(block, slack, e, row, moments, first, 1);
    else if (SUMS_AT_ONCE > 2 && length - first == 2)
      integrate_some(block, slack, e, row, moments, first, 2);
    else if (SUMS_AT_ONCE > 3 && length - first == 3)
      integrate_some(block, slack, e, row, moments, first, SUMS_AT_ONCE - 1);
  }
}

#undef AT

INLINE void core(complex *block, int slack, const person *x) {
  shift_block(block, slack, x->minus_centre);
  integrate_block(block, slack, x->moments);
  unshift_block(block, slack, x);
}

static void take_sheet(complex *sheet, rg_block_steps list, const person *x) {
  for (const rg_block_step *step = list.steps; step < list.steps + list.count; step++) {
    complex *restrict lower = sheet + step->lower;
    complex *restrict higher = sheet + step->higher;
    int size = rg_diagonal(step->slack + 1);
    if (step->kind == RG_SHIFT) {
      for (int i = 0; i < size; i++)
        lower[i] = sum(lower[i], higher[i]);
    } else if (step->kind == RG_UNSHIFT) {
      real factor = x->minus_inverses[step->divisor];
      for (int i = 0; i < size; i++)
        higher[i] = scaled_sum(factor, lower[i], higher[i]);
    } else {
      core(higher, step->slack, x);
    }
  }
}

#endif
