/* Counts the sets of rotations without listing them: those that are not tied together multiply. */
#ifndef RG_SETS_H
#define RG_SETS_H

#include "rotations.h"
#include "sample.h"

enum { RG_TOO_TANGLED = RG_NO_MEMORY - 1 };

/* Exact below 2^53. A stable permutation is a set in which any rotations that no other needs may be
 * made halfway: the old pairs and the new then form an even cycle. */
typedef struct {
  double sets, permutations;
} rg_set_counts;

/* Adds to with[r] the number of sets that have rotation r, unless `with` is null. Returns 0,
 * RG_NO_MEMORY, or RG_TOO_TANGLED after some seconds, at the same point on every machine. */
int rg_count_sets(const rg_rotations *found, rg_set_counts *counts, double *with);

#endif
