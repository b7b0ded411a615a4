/* What is worked out for one set at a time, straight from its definition, since few sets need it.
 *
 * A visit holds its numbers times V, the product of f - g over the pairs of free nodes where f
 * comes before g in the order 1, the slots, -1. */
#ifndef RG_FOREST_DIRECT_H
#define RG_FOREST_DIRECT_H

#include "tables.h"

/* One visit of a tile: a set in each lane. */
typedef struct {
  int slots, visit;
  uint64_t free; /* a bit for each slot */
} rg_sets;

/* V, which is the constant 1 of a start. */
void rg_find_ones(uint32_t *lanes, const rg_forest_tables *tables, rg_sets sets);

/* The weight of A's input at 0 in the end `pair`, with the radix. */
void rg_find_pair_weights(uint32_t *lanes, const rg_forest_tables *tables, rg_sets sets);

/* From the inputs of the empty set. */
void rg_add_results(rg_run *run, const rg_forest *forest);

#endif
