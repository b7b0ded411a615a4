/* The steps of the forest formula, which visits every set of nodes after its supersets. */
#ifndef RG_FOREST_H
#define RG_FOREST_H

#include "messages.h"

/* The sets that agree on the `top` highest nodes form a sub-cube. A message holds what one sub-cube
 * leaves for a neighbour: a pair of numbers for each of its sets. */
typedef struct {
  int nodes;
  int top;
  int fixed;                           /* 1 if there is one more person than nodes */
  const char *numerator, *denominator; /* of the probability that a pair is acquainted */
} rg_forest;

/* Prepares the working space that the other two steps take. */
void rg_forest_start(rg_run *run, rg_ref space, const rg_forest *forest);
/* Visits the sub-cube whose sets hold top node i just if bit i of `members` is set. edges[i] is
 * its output across that node if so, and otherwise its input. */
void rg_visit(rg_run *run, rg_ref space, const rg_forest *forest, int members, const rg_ref *edges);
/* out = the probability, from the visit to the empty set. */
void rg_forest_finish(rg_run *run, rg_ref out, rg_ref space, const rg_forest *forest);

#endif
