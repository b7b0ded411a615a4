/* The hot loop. The four visits that differ in the nodes 1 and -1 share one matrix,
 *   weight(a, v) = (J_a - J_v) constant(a, v),
 * which takes every strand from the free slots a to the outputs v. */
#ifndef RG_FOREST_MATRIX_H
#define RG_FOREST_MATRIX_H

#include "strands.h"

#include <string.h>

enum { OWN_INPUTS = RG_PLUS + 1 }; /* those at 0, -1 and 1, which the four visits make */
enum { FIRST_MEMBER = OWN_INPUTS, OUTPUTS = FIRST_MEMBER + RG_MAX_SLOTS }; /* after those three */
enum { MOST_ROWS = 3, MOST_STRANDS = 3 * RG_VISITS }; /* that share registers */

typedef struct {
  const uint64_t *row;           /* of the constants, from this lane on */
  const lanes *output_integrals; /* negated too, if the input is */
  lanes integral;
  lanes value[]; /* by strand */
} input;

typedef struct {
  lanes weight[OWN_INPUTS];
  lanes sum[]; /* by strand: over the free slots, not reduced */
} output;

/* Inputs and outputs lie without gaps, so that few strands take few cache lines. */
typedef struct {
  const rg_forest_constants *constants;
  tile_strands tile;
  int entry[OUTPUTS];
  lanes output_integrals[2][OUTPUTS];
  ALIGNED char inputs[(RG_MAX_SLOTS + 1) * (sizeof(input) + RG_MAX_STRANDS * sizeof(lanes))];
  ALIGNED char outputs[(OUTPUTS + 1) * (sizeof(output) + RG_MAX_STRANDS * sizeof(lanes))];
} matrix;

INLINE input *input_at(const matrix *self, int index, const int strands) {
  return (input *)(self->inputs + (size_t)index * (sizeof(input) + strands * sizeof(lanes)));
}

INLINE output *output_at(const matrix *self, int index, const int strands) {
  return (output *)(self->outputs + (size_t)index * (sizeof(output) + strands * sizeof(lanes)));
}

INLINE bool has(uint32_t bits, int strand) {
  return bits >> strand & 1U;
}

/* The outputs from `first` to before `end`, for some of the strands from `base` on. */
typedef struct {
  int first, end;
  int strands, base;
  int lane;
} matrix_part;

INLINE void find_weights(lanes *weight, modulus m, const input *a, const size_t *offsets, int first,
                         const int count) {
#pragma GCC unroll 3
  for (int v = 0; v < count; v++)
    weight[v] =
        times_difference(m, a->integral, a->output_integrals[first + v], a->row + offsets[v]);
}

INLINE void add_products(lanes sums[][MOST_STRANDS], const lanes *weight, const lanes *values,
                         const int count, const uint32_t chosen) {
#pragma GCC unroll 12
  for (int strand = 0; strand < MOST_STRANDS; strand++) {
    if (!has(chosen, strand))
      continue;
    lanes value = count > 1 ? in_register(values[strand]) : values[strand];
#pragma GCC unroll 3
    for (int v = 0; v < count; v++)
      sums[v][strand] = madd(sums[v][strand], weight[v], value);
  }
}

/* The sums of `count` outputs, which stay in registers. A lone output has too little else to do
 * while a weight is made, so it makes each a round ahead. */
INLINE void apply_rows(matrix *self, modulus m, matrix_part part, unsigned round, const int count,
                       const uint32_t chosen) {
  lanes sums[MOST_ROWS][MOST_STRANDS];
  size_t offsets[MOST_ROWS];
#pragma GCC unroll 3
  for (int v = 0; v < count; v++) {
    offsets[v] = (size_t)self->entry[part.first + v] * RG_TILE;
#pragma GCC unroll 12
    for (int strand = 0; strand < MOST_STRANDS; strand++)
      sums[v][strand] = zero();
  }
  const input *a = input_at(self, 0, part.strands);
  const input *end = input_at(self, self->tile.k, part.strands);
  lanes weight[MOST_ROWS];
  lanes ahead = zero();
  if (count == 1)
    find_weights(&ahead, m, a, offsets, part.first, 1);
  do {
    const input *next = (const input *)(a->value + part.strands);
    prefetch_upcoming(&self->tile, round++);
    weight[0] = ahead;
    find_weights(count == 1 ? &ahead : weight, m, count == 1 ? next : a, offsets, part.first,
                 count);
    add_products(sums, weight, a->value + part.base, count, chosen);
    a = next;
  } while (a < end);
#pragma GCC unroll 3
  for (int v = 0; v < count; v++)
#pragma GCC unroll 12
    for (int strand = 0; strand < MOST_STRANDS; strand++)
      if (has(chosen, strand))
        output_at(self, part.first + v, part.strands)->sum[part.base + strand] = sums[v][strand];
}

INLINE void apply_part(matrix *self, const montgomery *field, matrix_part part,
                       const uint32_t chosen) {
  const modulus m = vector_modulus(field);
  const int fitting = MAX_SUMS / __builtin_popcount(chosen);
  const int most = fitting < 1 ? 1 : fitting < MOST_ROWS ? fitting : MOST_ROWS;
  part.lane = (int)LANES == (int)RG_TILE ? 0 : part.lane;
  unsigned round = (unsigned)(part.lane / LANES * part.end * self->tile.k);
  for (int count = 0; part.first < part.end; part.first += count) {
    count = next_share(part.end - part.first, most);
#pragma GCC unroll 3
    for (int size = 1; size <= most; size++)
      if (count == size)
        apply_rows(self, m, part, round, size, chosen);
    round += (unsigned)self->tile.k;
  }
}

/* A copy of the loop for one choice of strands, apart from its callers, whose constants would take
 * registers from the sums. A stride of 0 is read off the part. */
#define MATRIX_LOOP(name, chosen, stride)                                                          \
  static __attribute__((noinline)) void name(matrix *self, const montgomery *field,                \
                                             const matrix_part *given) {                           \
    matrix_part part = *given;                                                                     \
    part.strands = (stride) ? (stride) : part.strands;                                             \
    part.base = (stride) ? 0 : part.base;                                                          \
    apply_part(self, field, part, chosen);                                                         \
  }

/* A level is that of the first and last visit, or that of the two between them. */
enum { OUTER_VISITS = 0x9, MIDDLE_VISITS = 0x6, ALL_VISITS = 0xf };

MATRIX_LOOP(apply_to_outer_visits, OUTER_VISITS, 0)
MATRIX_LOOP(apply_to_middle_visits, MIDDLE_VISITS, 0)
MATRIX_LOOP(apply_to_one_column, ALL_VISITS, 0)
MATRIX_LOOP(apply_to_two_columns, 0xff, 0)
MATRIX_LOOP(apply_to_both_columns, 0xff, 2 * RG_VISITS)
MATRIX_LOOP(apply_to_all_three_columns, 0xfff, 3 * RG_VISITS)

/* Finds the sums of at least the wanted strands. */
INLINE void apply_matrix(matrix *self, const montgomery *field, matrix_part part, uint32_t wanted) {
  for (int o = part.first; o < part.end && self->tile.k == 0; o++)
    memset(output_at(self, o, part.strands)->sum, 0, part.strands * sizeof(lanes));
  if (self->tile.k == 0)
    return;
  *input_at(self, self->tile.k, part.strands) =
      *input_at(self, 0, part.strands); /* looked ahead at */
  if (part.strands == 3 * RG_VISITS && wanted >> 2 * RG_VISITS != 0 && (wanted & ALL_VISITS)) {
    apply_to_all_three_columns(self, field, &part);
    return;
  }
  for (; wanted != 0; wanted >>= RG_VISITS, part.base += RG_VISITS) {
    uint32_t visits = wanted & ALL_VISITS;
    if (visits == 0)
      continue;
    if (wanted >> RG_VISITS & ALL_VISITS) {
      (part.strands == 2 * RG_VISITS ? apply_to_both_columns : apply_to_two_columns)(self, field,
                                                                                     &part);
      wanted >>= RG_VISITS;
      part.base += RG_VISITS;
    } else {
      (!(visits & OUTER_VISITS)    ? apply_to_middle_visits
       : !(visits & MIDDLE_VISITS) ? apply_to_outer_visits
                                   : apply_to_one_column)(self, field, &part);
    }
  }
}

#endif
