/* A tile's four visits: reads the inputs, applies the matrix, finds the starts, writes the outputs.
 *
 * Every function takes the tile's pattern by value. Where that is a constant, its loops and tests
 * are gone once it is compiled. */
#ifndef RG_FOREST_VISIT_H
#define RG_FOREST_VISIT_H

#include "integrals.h"
#include "matrix.h"
#include "runtime/modular/forest/direct.h"

/* The members' total is the longest sum, and with R = 2^52 it must still reduce to an operand. */
_Static_assert(RG_PRIME_CEILING + RG_MAX_SLOTS * RG_MAX_SLOTS / 4 + 1 < 1 << RG_PRIME_BITS,
               "sums overflow");
_Static_assert(RG_FINDINGS *RG_MAX_COLUMNS + 1 <= RG_MAX_NODES + 1, "a start overflows");

typedef struct {
  rg_forest_tables *tables;
  const uint32_t *start_weights; /* of this tile */
  lanes own[RG_MAX_STRANDS][OWN_INPUTS];
  lanes start[RG_MAX_STRANDS];
  rg_column ones[RG_VISITS], pair_weights[RG_VISITS]; /* only if the pattern needs them */
  matrix matrix;
} visit;

#define EACH_COLUMN(first)                                                                         \
  _Pragma("GCC unroll 3") for (int(first) = 0; (first) < strands_of(p); (first) += RG_VISITS)
#define EACH_VISIT(q) _Pragma("GCC unroll 4") for (int(q) = 0; (q) < RG_VISITS; (q)++)

INLINE int strands_of(const rg_tile_pattern p) {
  return RG_VISITS * p.columns;
}

INLINE bool has_any(uint32_t bits, int first) {
  return (bits >> first & ALL_VISITS) != 0;
}

/* The total over the members stands after them. */
INLINE output *total_of(const visit *self, const rg_tile_pattern p) {
  return output_at(&self->matrix, FIRST_MEMBER + self->matrix.tile.s, strands_of(p));
}

INLINE lanes residue(modulus m, lanes sum) {
  return lowered(m, reduce(m, sum));
}

INLINE lanes negative(modulus m, lanes value) {
  return sub(prime_of(m), value);
}

/* Also finds the free slots' share of A's input at 0, which it leaves unreduced. */
INLINE void read_inputs(visit *self, modulus m, const lanes *integrals, int lane,
                        const rg_tile_pattern p) {
  const tile_strands *tile = &self->matrix.tile;
  lanes at_zero[RG_MAX_STRANDS];
  EACH_COLUMN(first) EACH_VISIT(q) at_zero[first + q] = zero();
  for (int i = 0; i < tile->k; i++) {
    int a = tile->free[i];
    int negated = tile->negated[i];
    int turn = tile->turn[i] + lane;
    const rg_column *source = tile->source[i];
    lanes integral[2] = {integrals[a], sub(zero(), integrals[a])};
    lanes to_zero = load(self->matrix.constants->to_zero[a][negated] + lane);
    input *in = input_at(&self->matrix, i, strands_of(p));
    in->row = self->matrix.constants->weights[a][0] + lane;
    in->output_integrals = self->matrix.output_integrals[negated];
    in->integral = minuend(m, integral[negated]);
    EACH_COLUMN(first) EACH_VISIT(q) {
      lanes value = in->value[first + q] = load_turned(source[first + q], turn);
      if (has_any(p.a, first))
        at_zero[first + q] = madd(at_zero[first + q], value, to_zero);
    }
  }
  EACH_COLUMN(first) EACH_VISIT(q) {
    if (has_any(p.a, first))
      self->own[first + q][RG_ZERO] = at_zero[first + q];
  }
}

INLINE int first_output(const rg_tile_pattern p) {
  return p.pairs ? RG_ZERO : p.a ? RG_MINUS : RG_PLUS;
}

/* Lists the outputs, with their weights from the own inputs. */
INLINE void open_outputs(matrix *self, modulus m, const lanes *integrals, int lane,
                         const rg_tile_pattern p) {
  const rg_forest_constants *c = self->constants;
  const bool is_used[OWN_INPUTS] = {[RG_ZERO] = p.a, [RG_MINUS] = p.b, [RG_PLUS] = true};
  const lanes own_integrals[OWN_INPUTS] = {minuend(m, integrals[0]), minuend(m, integrals[1]),
                                           minuend(m, integrals[2])};
  for (int o = first_output(p), count = FIRST_MEMBER + self->tile.s; o < count; o++) {
    int v = self->entry[o] = o < FIRST_MEMBER ? o : self->tile.member[o - FIRST_MEMBER];
    lanes integral = integrals[v];
    self->output_integrals[0][o] = integral;
    self->output_integrals[1][o] = sub(zero(), integral);
#pragma GCC unroll 3
    for (int a = 0; a < OWN_INPUTS; a++)
      if (is_used[a])
        output_at(self, o, strands_of(p))->weight[a] =
            times_difference(m, own_integrals[a], integral, c->weights[a][v] + lane);
  }
  output_at(self, RG_PLUS, strands_of(p))->weight[RG_PLUS] = times_difference(
      m, minuend(m, zero()), integrals[RG_PLUS_PLUS], c->weights[RG_PLUS][RG_PLUS] + lane);
}

INLINE void find_sums(matrix *self, const montgomery *field, int lane, const rg_tile_pattern p) {
  int first = p.a & p.matrix ? RG_MINUS : RG_PLUS;
  if (p.matrix)
    apply_matrix(self, field,
                 (matrix_part){first, FIRST_MEMBER + self->tile.s, strands_of(p), 0, lane},
                 p.matrix);
  if (p.pairs)
    apply_matrix(self, field, (matrix_part){RG_ZERO, RG_ZERO + 1, strands_of(p), 0, lane}, p.pairs);
}

/* The total over the members, less A(0), with a radix too few so that each part is a residue. */
INLINE void add_up_members(visit *self, modulus m, lanes origin, const rg_tile_pattern p) {
  output *total = total_of(self, p);
  EACH_COLUMN(first) {
    if (!has_any(p.attaches, first))
      continue;
    lanes sums[RG_VISITS] = {zero(), zero(), zero(), zero()};
    lanes from_zero = sub(add(prime_of(m), prime_of(m)), origin);
    lanes from_plus = zero();
    for (int v = 0; v < self->matrix.tile.s; v++) {
      const output *out = output_at(&self->matrix, FIRST_MEMBER + v, strands_of(p));
      EACH_VISIT(q) sums[q] = add(sums[q], out->sum[first + q]);
      from_zero = add(from_zero, out->weight[RG_ZERO]);
      from_plus = add(from_plus, out->weight[RG_PLUS]);
    }
    EACH_VISIT(q) total->sum[first + q] = reduce(m, sums[q]);
    total->weight[RG_ZERO] = reduce(m, from_zero);
    total->weight[RG_PLUS] = reduce(m, from_plus);
  }
}

/* An output's whole sum. A has an input at 0, B may have one at -1, and both may have one at 1. */
INLINE lanes whole_sum(const visit *self, const output *out, int first, const int q, bool is_a) {
  const lanes *own = self->own[first + q];
  lanes sum = out->sum[first + q];
  if (!(q & RG_HAS_PLUS))
    sum = madd(sum, out->weight[RG_PLUS], own[RG_PLUS]);
  if (is_a)
    return madd(sum, out->weight[RG_ZERO], own[RG_ZERO]);
  return q & RG_HAS_MINUS ? sum : madd(sum, out->weight[RG_MINUS], own[RG_MINUS]);
}

/* What one visit finds for one column; it leaves alone what the pattern does not need. */
INLINE void examine(lanes *found, visit *self, modulus m, int first, const int q, int lane,
                    const rg_tile_pattern p) {
  const int strand = first + q;
  const bool is_a = has(p.a, strand);
  lanes *own = self->own[strand];
  if (is_a) {
    const lanes radix = splat(self->matrix.constants->radix);
    lanes at_zero = own[RG_ZERO];
    at_zero = q & RG_HAS_PLUS ? at_zero : madd(at_zero, own[RG_PLUS], negative(m, radix));
    at_zero = q & RG_HAS_MINUS ? at_zero : madd(at_zero, own[RG_MINUS], radix);
    own[RG_ZERO] = reduce(m, at_zero);
  }
  if (has(p.matrix, strand)) {
    const output *plus = output_at(&self->matrix, RG_PLUS, strands_of(p));
    const output *minus = output_at(&self->matrix, RG_MINUS, strands_of(p));
    found[RG_TO_PLUS] = residue(m, whole_sum(self, plus, first, q, is_a));
    if (is_a)
      found[RG_TO_MINUS] = residue(m, whole_sum(self, minus, first, q, true));
  }
  if (has(p.attaches, strand))
    found[RG_TO_SLOTS] = reduce(m, whole_sum(self, total_of(self, p), first, q, true));
  if (has(p.pairs, strand)) {
    output *pair = output_at(&self->matrix, RG_ZERO, strands_of(p));
    pair->weight[RG_ZERO] =
        has(p.whole_pairs, strand) ? load(self->pair_weights[q] + lane) : zero();
    found[RG_TO_PAIR] = residue(m, whole_sum(self, pair, first, q, true));
  }
}

INLINE lanes start_of(const visit *self, modulus m, const lanes *found, int strand, const int q,
                      int lane, const rg_tile_pattern p) {
  const uint32_t *weights = self->start_weights + strand * rg_start_weights(p.columns);
  const uint32_t is_found[RG_FINDINGS] = {[RG_TO_PLUS] = p.matrix,
                                          [RG_TO_MINUS] = p.matrix & p.a,
                                          [RG_TO_SLOTS] = p.attaches,
                                          [RG_TO_PAIR] = p.pairs};
  lanes sum = zero();
  EACH_COLUMN(first) {
#pragma GCC unroll 4
    for (int finding = 0; finding < RG_FINDINGS; finding++)
      if (has(is_found[finding], first + q))
        sum = madd(sum, found[first + finding], splat(weights[first + finding]));
  }
  if (has(p.constants, strand))
    sum = madd(sum, load(self->ones[q] + lane), splat(weights[strands_of(p)]));
  return residue(m, sum);
}
_Static_assert((int)RG_FINDINGS == (int)RG_VISITS, "a column's first strand is its first finding");

/* Finds each visit's starts, and what it leaves for the others at 1 and -1. The order of the nodes
 * gives an input at 1 a minus sign, and one at -1 a sign for each free slot. */
INLINE void link_visits(visit *self, modulus m, int lane, const rg_tile_pattern p) {
  const rg_forest_constants *c = self->matrix.constants;
#pragma GCC unroll 4
  for (int q = RG_VISITS - 1; q >= 0; q--) {
    lanes found[RG_FINDINGS * RG_MAX_COLUMNS];
    EACH_COLUMN(first) {
      found[first] = found[first + 1] = found[first + 2] = found[first + 3] = zero();
      examine(found + first, self, m, first, q, lane, p);
    }
    EACH_COLUMN(first) {
      const int strand = first + q;
      const bool is_a = has(p.leaves_a, strand);
      lanes start = start_of(self, m, found, strand, q, lane, p);
      self->start[strand] = is_a ? madd(zero(), start, splat(c->radix)) : start;
      if (q & RG_HAS_PLUS) {
        lanes value =
            is_a ? start : residue(m, madd(zero(), start, load(c->b_scale[RG_PLUS] + lane)));
        value = has(p.keeps, strand) ? lowered(m, add(value, found[first + RG_TO_PLUS])) : value;
        self->own[strand - RG_HAS_PLUS][RG_PLUS] = negative(m, value);
      }
      if (q & RG_HAS_MINUS) {
        lanes value = has(p.keeps & p.leaves_a, strand)
                          ? lowered(m, add(start, found[first + RG_TO_MINUS]))
                          : start;
        self->own[strand - RG_HAS_MINUS][RG_MINUS] =
            self->matrix.tile.k % 2 ? negative(m, value) : value;
      }
    }
  }
}

/* Leaves the start at each member, and the pass if it is kept. */
INLINE void write_outputs(const visit *restrict self, modulus m, int lane,
                          const rg_tile_pattern p) {
  const tile_strands *tile = &self->matrix.tile;
  for (int v = 0, s = tile->s; v < s; v++) {
    const output *out = output_at(&self->matrix, FIRST_MEMBER + v, strands_of(p));
    lanes b_scale = load(self->matrix.constants->b_scale[tile->member[v]] + lane);
    rg_column *target = tile->target[v];
    EACH_COLUMN(first) {
      lanes sums[RG_VISITS];
      EACH_VISIT(q) {
        const bool is_a = has(p.leaves_a, first + q);
        lanes start = self->start[first + q];
        lanes sum = has(p.keeps, first + q) ? whole_sum(self, out, first, q, is_a) : zero();
        sums[q] = is_a ? add(sum, start) : madd(sum, start, b_scale);
      }
      store_two(m, target[first] + lane, sums[0], sums[1]);
      store_two(m, target[first + 2] + lane, sums[2], sums[3]);
    }
  }
}

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "a lane begins with its residue");

/* For direct.h, from lane 0 of the last tile's first visit. */
static void keep_last_inputs(visit *self, int columns) {
  for (int column = 0; column < columns; column++) {
    uint32_t *last = self->tables->last[column];
    memcpy(&last[RG_PLUS], &self->own[RG_VISITS * column][RG_PLUS], sizeof *last);
    memcpy(&last[RG_MINUS], &self->own[RG_VISITS * column][RG_MINUS], sizeof *last);
    for (int i = 0; i < self->matrix.tile.k; i++) {
      const input *in = input_at(&self->matrix, i, RG_VISITS * columns);
      uint32_t value = 0;
      memcpy(&value, &in->value[RG_VISITS * column], sizeof value);
      bool is_turned_oddly = self->matrix.tile.negated[i] != i % 2;
      last[RG_FIRST_SLOT + i] =
          rg_mod(self->tables->functional.field, is_turned_oddly ? -(int64_t)value : value);
    }
  }
}

static void work_out_directly(visit *self, const rg_tile_pattern *p, int slots, uint64_t free) {
  for (int q = 0; q < RG_VISITS; q++) {
    const uint32_t of_visit = UINT32_MAX / ALL_VISITS << q;
    if (p->constants & of_visit)
      rg_find_ones(self->ones[q], self->tables, (rg_sets){slots, q, free});
    if (p->whole_pairs & of_visit)
      rg_find_pair_weights(self->pair_weights[q], self->tables, (rg_sets){slots, q, free});
  }
}

INLINE void visit_tile(visit *self, const rg_block *block, const montgomery *field, int index,
                       uint64_t free, const rg_tile_pattern p) {
  const modulus m = vector_modulus(field);
  tile_strands *tile = &self->matrix.tile;
  integral_stack *stack = block->walker;
  if (index + 1 < block->necklaces->count)
    list_upcoming(tile, block, index + 1, strands_of(p));
  open_tile(tile, block, index, free, strands_of(p));
  move_to(stack, m, self->matrix.constants, block->slots, free);
  self->start_weights = self->tables->rule.weights + rg_first_weight(p.columns, tile->s, 0);
  if (p.constants || p.whole_pairs)
    work_out_directly(self, &self->tables->rule.patterns[tile->s], block->slots, free);
  for (int lane = 0; lane < RG_TILE; lane += LANES) {
    const lanes *integrals = stack->levels[tile->k][lane / LANES];
    read_inputs(self, m, integrals, lane, p);
    open_outputs(&self->matrix, m, integrals, lane, p);
    find_sums(&self->matrix, field, lane, p);
    add_up_members(self, m, integrals[RG_ORIGIN], p);
    link_visits(self, m, lane, p);
    write_outputs(self, m, lane, p);
    if (tile->s == 0 && lane == 0)
      keep_last_inputs(self, p.columns);
  }
  close_tile(tile, block, index, strands_of(p));
}

#endif
