/* The constants of the visits' matrix, modulo one prime. docs/forest.md has the algebra.
 *
 * R has a factor for each node, whose root is a for a free node a and 1/v for a member v. For each
 * root, J = L((x - x^2) R / (x - root)). The weight from input a to output v is J_a - J_v times a
 * constant. Inputs and outputs go by these entries. */
#ifndef RG_FOREST_CONSTANTS_H
#define RG_FOREST_CONSTANTS_H

#include "moments.h"
#include "necklaces.h"
#include "runtime/modular/rows/pass.h"

enum {
  RG_MAX_SLOTS = RG_MAX_NODES - 2,
  RG_FIRST_NODE = 2, /* of the slots; the other two nodes are 1 and -1 */
};

enum {
  RG_ZERO,      /* J at 0, where A has one more input; as an output, the end `pair` */
  RG_MINUS,     /* at the node -1 */
  RG_PLUS,      /* at the node 1 */
  RG_PLUS_PLUS, /* with (x - 1)^2 below the bar, for the weight from 1 to itself */
  RG_ORIGIN,    /* R(0) */
  RG_FIRST_SLOT,
  RG_ENTRIES = RG_FIRST_SLOT + RG_MAX_SLOTS,
};

/* When node j leaves the set, J_t becomes own J_t + pivot J_j. */
typedef struct {
  rg_column own, pivot;
} rg_update;

/* Gives a constant as `times_difference` takes it. */
typedef uint64_t rg_prepare(uint32_t prime, uint32_t constant);

/* All but `weights` carry the Montgomery radix. */
typedef struct {
  uint64_t weights[RG_ENTRIES][RG_ENTRIES][RG_TILE]; /* by input and output, prepared */
  rg_column full_set[RG_ENTRIES];
  rg_column to_zero[RG_ENTRIES][2]; /* -1/a, and its negative */
  rg_column b_scale[RG_ENTRIES];    /* B is stored times v / (1 + v), except at -1 */
  rg_column plus_to_plus_plus[RG_MAX_SLOTS];
  rg_update updates[RG_MAX_SLOTS][RG_ENTRIES][2]; /* by j, t, and whether t is free */
  uint32_t radix;
} rg_forest_constants;

/* `constants` comes with its radix. */
void rg_find_constants(rg_forest_constants *constants, rg_run *run, const rg_functional *l,
                       int slots, rg_prepare *prepare);

#endif
