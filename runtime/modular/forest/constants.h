/* What the forest's visits need modulo one prime. docs/forest.md has the algebra.
 *
 * R has a factor for each node, whose root is a for a free node a and 1/v for a member v. For each
 * root, J = L((x - x^2) R / (x - root)). The weight from input a to output v is J_a - J_v times a
 * constant. Inputs and outputs go by these entries. */
#ifndef RG_FOREST_CONSTANTS_H
#define RG_FOREST_CONSTANTS_H

#include "cube.h"

enum {
  RG_ZERO,      /* J at 0, where A has one more input */
  RG_PLUS,      /* at the node 1 */
  RG_MINUS,     /* at the node -1 */
  RG_PLUS_PLUS, /* with (x - 1)^2 below the bar, for the weight from 1 to itself */
  RG_ORIGIN,    /* R(0) */
  RG_FIRST_SLOT,
  RG_ENTRIES = RG_FIRST_SLOT + RG_MAX_SLOTS,
};

/* When node j leaves the set, J_t becomes own J_t + pivot J_j. */
typedef struct {
  rg_column own, pivot;
} rg_update;

/* What makes F and C, for one number of free nodes. */
typedef struct {
  uint32_t f_from_sum, f_from_plus[2], f_from_minus[2]; /* by whether that node is a member */
  uint32_t c_from_f, c_from_plus;
} rg_level;

/* All but `weights` carry the Montgomery radix. */
typedef struct {
  uint64_t weights[RG_ENTRIES][RG_ENTRIES][RG_TILE]; /* by input and output, as `prepare` gives */
  rg_column full_set[RG_ENTRIES];
  rg_column to_zero[RG_ENTRIES][2]; /* -1/a, and its negative */
  rg_column from_c[RG_ENTRIES];     /* v / (1 + v) */
  rg_column plus_to_plus_plus[RG_MAX_SLOTS];
  rg_update updates[RG_MAX_SLOTS][RG_ENTRIES][2]; /* by j, t, and whether t is free */
  rg_level levels[RG_MAX_NODES + 1];
  uint32_t radix;
} rg_forest_constants;

/* Fills the run's tables. `prepare` gives a constant as `times_difference` takes it. */
void rg_prepare_forest(rg_run *run, const rg_forest *forest, uint32_t radix,
                       uint64_t (*prepare)(uint32_t prime, uint32_t constant));

__typeof__(rg_forest_finish) rg_modular_forest_finish;

#endif
