/* What a kernel with a name hands to libroomgen. */
#ifndef RG_CALLABLE_H
#define RG_CALLABLE_H

#include "steps.h"

/* Each result lies in [0, 1], and the value is `constant` plus the results times their weights.
 * Integers of any size are in decimal. */
typedef struct {
  void (*body)(rg_run *run, const rg_steps *steps); /* takes the steps that suit the CPU */
  long long arena;                                  /* values */
  double work;                                      /* multiply-adds a prime */
  const char *const *bound; /* a multiple of each denominator, in lines; then a null */
  const char *square;       /* a square modulo each prime, or null */
  int constant, results;
  const char *const *weights;
} rg_callable;

#endif
