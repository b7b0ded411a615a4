/* The functional L of interface/forest.h modulo one prime, by its values on the powers of x. */
#ifndef RG_FOREST_MOMENTS_H
#define RG_FOREST_MOMENTS_H

#include "runtime/interface/forest.h"
#include "runtime/modular/run.h"

enum { RG_MOMENTS = RG_MAX_NODES + 5 };

/* of[j] = L(x^j f), for the f whose factors have been taken. Each uses up the highest moment. */
typedef struct {
  rg_field field;
  int count;
  uint32_t of[RG_MOMENTS];
} rg_functional;

/* Here f is 1, or 1 - x with a fixed point. */
rg_functional rg_functional_of(rg_run *run, const rg_forest *forest);

/* f gains the factor constant + linear x. */
void rg_take_factor(rg_functional *l, int constant, int linear);

/* The residue of a fraction such as "-3/4". */
uint32_t rg_read_fraction(rg_run *run, const char *text);

#endif
