/* The steps that sum over all permutations of a graph while they eliminate its vertices. */
#ifndef RG_FRONTIER_H
#define RG_FRONTIER_H

#include "messages.h"

/* Here a message has one block of coefficients for each state of the vertices that a piece of the
 * graph has touched. A move adds to the block of state `to` from that of state `from`. A table of
 * moves is sorted by `to`, and reaches every state. */
typedef struct {
  int to, from, how;
} rg_move;

/* The product of two states. It has a further factor x for each left axis whose bit is in `met`. */
typedef struct {
  int to, left, right, factor, met;
} rg_meeting;

enum { RG_INTEGRATED = 0, RG_FIXED = 1 };
enum { RG_TIMES_X = 1, RG_TIMES_Y = 2, RG_CLOSES = 4, RG_UNUSED = 8 };

/* Begins to eliminate x, whose axis has that size and stride: out[b] is the integral of x^b in over
 * [0, 1], or its value at 1 if x is RG_FIXED. The index b < moments is the outermost axis of `out`.
 * The other axes go where `axes` says, which leaves room for the edges of x. A null `in` is 1. */
void rg_moments(rg_run *run, rg_ref out, rg_ref in, const rg_move *moves, int count, int size,
                long long stride, int moments, const rg_axis *axes);
/* Takes in the edge from x to the y of that stride, which uses up one of the `moments` of x. A move
 * multiplies by 1 - x y if the edge is RG_UNUSED; or else by x, y and, if it RG_CLOSES a cycle, -2.
 */
void rg_edge(rg_run *run, rg_ref out, rg_ref in, const rg_move *moves, int count, int moments,
             long long stride);
/* Multiplies two pieces. The axes are those of one block; `scratch` is working space. */
void rg_join(rg_run *run, rg_ref out, rg_ref scratch, rg_ref left, rg_ref right,
             const rg_meeting *meetings, int count, const rg_axis *left_axes,
             const rg_axis *right_axes);

#endif
