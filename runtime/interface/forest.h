/* The steps that run a path program, which visits every set of nodes after its supersets. */
#ifndef RG_FOREST_H
#define RG_FOREST_H

#include "messages.h"

/* At a set Y of s nodes, each column is a polynomial that is known at the other nodes. Let Q be the
 * product of 1 - x y over Y, let Q_v leave out v, and let L(f) be the integral of f / (1 - x^2),
 * with L(1) = L(x) = 0. At each v in Y, a visit leaves the column's start, plus its pass if kept.
 *
 *   kind  the pass to v               the ends
 *   A     v L((1 - x^2) A Q_v)        attach = the sum of the passes, less A(0)
 *                                     root = L(x A Q)
 *                                     pair = L((1 - x^2) Q (A - A(0)) / x)
 *   B     (1 + v) L((x - x^2) B Q_v)  path = L(x B Q)
 *
 * With a fixed point, each L takes the factor 1 - x, and attach gains L((1 + x) A Q).
 * At the empty set, RG_COEFFICIENT + j is a column's coefficient of x^j. */
enum { RG_ONE, RG_ATTACH, RG_ROOT, RG_PAIR, RG_PATH, RG_COEFFICIENT };
enum { RG_MAX_COLUMNS = 8 };

/* At the sets of s nodes, the start of column `to` gains an end of column `from`, times a fraction.
 * At the empty set, `to` is the number of a result. */
typedef struct {
  int s, to, from, end;
  const char *weight;
} rg_term;

/* The sets that agree on the `top` highest nodes form a sub-cube. A message holds what one sub-cube
 * leaves for a neighbour: a number for each column and each of its sets. */
typedef struct {
  int nodes, top, columns;
  int fixed;                    /* 1 if a further person is a fixed point */
  const char *edge_probability; /* x runs up to its square root */
  /* What a visit leaves: a word for each s from `nodes` down to 1, and in it a letter for each
   * column. A or B is that kind with its pass, a or b is a start alone, and a dot is nothing. */
  const char *leaves;
  int term_count;
  const rg_term *terms;
} rg_forest;

/* The letter of a column at the sets of s nodes. */
#define RG_LEAVES(forest, s, column)                                                               \
  ((s) < 1 || (s) > (forest)->nodes                                                                \
       ? '.'                                                                                       \
       : (forest)->leaves[((forest)->nodes - (s)) * ((forest)->columns + 1) + (column)])

/* Prepares the working space that the visits take. */
void rg_forest_start(rg_run *run, rg_ref space, const rg_forest *forest);
/* Visits the sub-cube whose sets hold top node i just if bit i of `members` is set. edges[i] is
 * its output across that node if so, and otherwise its input. The visit to the empty set adds to
 * the results. */
void rg_visit(rg_run *run, rg_ref space, const rg_forest *forest, int members, const rg_ref *edges);

#endif
