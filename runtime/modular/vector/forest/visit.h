/* The forest's hot loop. The four visits that differ in the nodes 1 and -1 share one matrix,
 *   weight(a, v) = (J_a - J_v) constant(a, v),
 * which takes eight columns from the free nodes a to the members v: A and B for each visit. */
#ifndef RG_FOREST_VISIT_H
#define RG_FOREST_VISIT_H

#include "integrals.h"
#include "pairs.h"

enum { BLOCK_OUTPUTS = MAX_SUMS >= 2 * RG_PAIR_COLUMNS ? MAX_SUMS / RG_PAIR_COLUMNS : 1 };
enum { A = 0, B = RG_VISITS };            /* first columns */
enum { HAS_PLUS = 1, HAS_MINUS = 2 };     /* bits of a visit's number */
enum { OWN_INPUTS = RG_MINUS + 1 };       /* those at 0, 1 and -1, which the four visits make */
enum { TO_PLUS, TO_MINUS, FIRST_MEMBER }; /* outputs */

/* The members' total is the longest sum, and with R = 2^52 it must still reduce to an operand. */
_Static_assert(RG_PRIME_CEILING + RG_MAX_SLOTS * RG_MAX_SLOTS / 4 + 1 < 1 << RG_PRIME_BITS,
               "sums overflow");

typedef struct {
  size_t row;                    /* its offset in the table of constants */
  const lanes *output_integrals; /* negated too, if the input is */
  lanes integral;
  lanes value[RG_PAIR_COLUMNS];
} input;

typedef struct {
  lanes sum[RG_PAIR_COLUMNS]; /* over the free slots, not reduced */
  lanes weight[OWN_INPUTS];
} output;

typedef struct {
  const rg_forest_constants *constants;
  tile_pairs pairs;
  int entry[FIRST_MEMBER + RG_MAX_SLOTS]; /* of each output */
  lanes output_integrals[2][FIRST_MEMBER + RG_MAX_SLOTS];
  lanes own[OWN_INPUTS][RG_PAIR_COLUMNS];
  lanes at_zero[RG_VISITS];         /* the free slots' share of the input at 0 */
  lanes f[RG_VISITS], c[RG_VISITS]; /* F times the radix, and -C / c_s */
  output members;                   /* the total of their outputs, which F needs */
  input inputs[RG_MAX_SLOTS];
  output outputs[FIRST_MEMBER + RG_MAX_SLOTS];
} visit;

INLINE void read_inputs(visit *self, const lanes *integrals, int lane) {
  const tile_pairs *pairs = &self->pairs;
  lanes at_zero[RG_VISITS] = {zero(), zero(), zero(), zero()};
  for (int i = 0; i < pairs->k; i++) {
    int a = pairs->free[i];
    int negated = pairs->negated[i];
    int turn = pairs->turn[i] + lane;
    const rg_column *source = *pairs->source[i];
    lanes integral[2] = {integrals[a], sub(zero(), integrals[a])};
    lanes to_zero = load(self->constants->to_zero[a][negated] + lane);
    input *in = &self->inputs[i];
    in->row = (size_t)a * RG_ENTRIES * RG_TILE;
    in->output_integrals = self->output_integrals[negated];
    in->integral = integral[negated];
#pragma GCC unroll 8
    for (int column = 0; column < RG_PAIR_COLUMNS; column++) {
      in->value[column] = load_turned(source[column], turn);
      if (column < B)
        at_zero[column] = madd(at_zero[column], in->value[column], to_zero);
    }
  }
#pragma GCC unroll 4
  for (int q = 0; q < RG_VISITS; q++)
    self->at_zero[q] = at_zero[q];
}

/* Lists the outputs, with their weights from the own inputs. */
INLINE void open_outputs(visit *self, modulus m, const lanes *integrals, int lane) {
  const rg_forest_constants *c = self->constants;
  lanes own_integrals[OWN_INPUTS] = {integrals[RG_ZERO], integrals[RG_PLUS], integrals[RG_MINUS]};
  for (int o = 0, count = FIRST_MEMBER + self->pairs.s; o < count; o++) {
    int v = self->entry[o] = o < FIRST_MEMBER ? RG_PLUS + o : self->pairs.member[o - FIRST_MEMBER];
    lanes integral = integrals[v];
    self->output_integrals[0][o] = integral;
    self->output_integrals[1][o] = sub(zero(), integral);
#pragma GCC unroll 3
    for (int a = 0; a < OWN_INPUTS; a++)
      self->outputs[o].weight[a] =
          times_difference(m, own_integrals[a], integral, c->weights[a][v] + lane);
  }
  self->outputs[TO_PLUS].weight[RG_PLUS] =
      times_difference(m, zero(), integrals[RG_PLUS_PLUS], c->weights[RG_PLUS][RG_PLUS] + lane);
}

/* The sums of `count` outputs, which stay in registers. A weight is used as soon as it is made. */
INLINE void apply_block(visit *self, modulus m, int first, const int count, unsigned round,
                        int lane) {
  lanes sums[BLOCK_OUTPUTS][RG_PAIR_COLUMNS];
#pragma GCC unroll 24
  for (int i = 0; i < count * RG_PAIR_COLUMNS; i++)
    sums[i / RG_PAIR_COLUMNS][i % RG_PAIR_COLUMNS] = zero();
  const uint64_t *constants[BLOCK_OUTPUTS];
#pragma GCC unroll 3
  for (int v = 0; v < count; v++)
    constants[v] = self->constants->weights[0][self->entry[first + v]] + lane;
  const input *a = self->inputs;
  const input *end = a + self->pairs.k;
  do {
    prefetch_upcoming(&self->pairs, round++);
    lanes weight[BLOCK_OUTPUTS];
#pragma GCC unroll 3
    for (int v = 0; v < count; v++)
      weight[v] =
          times_difference(m, a->integral, a->output_integrals[first + v], constants[v] + a->row);
#pragma GCC unroll 8
    for (int column = 0; column < RG_PAIR_COLUMNS; column++) {
      lanes value = count > 1 ? in_register(a->value[column]) : a->value[column];
#pragma GCC unroll 3
      for (int v = 0; v < count; v++)
        sums[v][column] = madd(sums[v][column], weight[v], value);
    }
  } while (++a < end);
#pragma GCC unroll 24
  for (int i = 0; i < count * RG_PAIR_COLUMNS; i++)
    self->outputs[first + i / RG_PAIR_COLUMNS].sum[i % RG_PAIR_COLUMNS] =
        sums[i / RG_PAIR_COLUMNS][i % RG_PAIR_COLUMNS];
}

/* Apart from its caller, whose constants would take registers from the sums. */
static __attribute__((noinline)) void apply_matrix(visit *self, const montgomery *field, int lane) {
  const modulus m = vector_modulus(field);
  lane = (int)LANES == (int)RG_TILE ? 0 : lane;
  int outputs = FIRST_MEMBER + self->pairs.s;
  unsigned round = (unsigned)(lane / LANES * outputs * self->pairs.k);
  for (int o = 0; o < outputs && self->pairs.k == 0; o++)
    memset(self->outputs[o].sum, 0, sizeof self->outputs[o].sum);
  for (int first = 0, count = 0; first < outputs && self->pairs.k > 0; first += count) {
    count = next_share(outputs - first, BLOCK_OUTPUTS);
#pragma GCC unroll 3
    for (int size = 1; size <= BLOCK_OUTPUTS; size++)
      if (count == size)
        apply_block(self, m, first, size, round, lane);
    round += (unsigned)self->pairs.k;
  }
}

/* A's total over the members, less A(0), with a radix too few so that each part is a residue. */
INLINE void add_up_members(visit *self, modulus m, lanes origin) {
  output total = {.weight[RG_ZERO] = sub(add(prime_of(m), prime_of(m)), origin)};
  for (int o = FIRST_MEMBER; o < FIRST_MEMBER + self->pairs.s; o++) {
#pragma GCC unroll 4
    for (int q = 0; q < RG_VISITS; q++)
      total.sum[A + q] = add(total.sum[A + q], self->outputs[o].sum[A + q]);
    total.weight[RG_ZERO] = add(total.weight[RG_ZERO], self->outputs[o].weight[RG_ZERO]);
    total.weight[RG_PLUS] = add(total.weight[RG_PLUS], self->outputs[o].weight[RG_PLUS]);
  }
#pragma GCC unroll 4
  for (int q = 0; q < RG_VISITS; q++)
    self->members.sum[A + q] = reduce(m, total.sum[A + q]);
  self->members.weight[RG_ZERO] = reduce(m, total.weight[RG_ZERO]);
  self->members.weight[RG_PLUS] = reduce(m, total.weight[RG_PLUS]);
}

/* An output's whole sum. A has an input at 0, B may have one at -1, and both may have one at 1. */
INLINE lanes with_own_inputs(const visit *self, const output *out, const int column) {
  lanes sum = out->sum[column];
  if (!(column & HAS_PLUS))
    sum = madd(sum, out->weight[RG_PLUS], self->own[RG_PLUS][column]);
  if (column < B)
    return madd(sum, out->weight[RG_ZERO], self->own[RG_ZERO][column]);
  return column & HAS_MINUS ? sum : madd(sum, out->weight[RG_MINUS], self->own[RG_MINUS][column]);
}

INLINE lanes residue(modulus m, lanes sum) {
  return lowered(m, reduce(m, sum));
}

INLINE lanes negative(modulus m, lanes value) {
  return sub(prime_of(m), value);
}

/* Finds each visit's F and C, and what it leaves for the others at 1 and -1. The order of the nodes
 * gives an input at 1 a minus sign, and one at -1 a sign for each free slot. */
INLINE void link_visits(visit *self, modulus m, int lane) {
  const lanes radix = splat(self->constants->radix);
#pragma GCC unroll 4
  for (int q = RG_VISITS - 1; q >= 0; q--) {
    int k = self->pairs.k + !(q & HAS_PLUS) + !(q & HAS_MINUS);
    const rg_level *level = &self->constants->levels[k];
    lanes at_zero = self->at_zero[q];
    if (!(q & HAS_PLUS))
      at_zero = madd(at_zero, self->own[RG_PLUS][A + q], negative(m, radix));
    if (!(q & HAS_MINUS))
      at_zero = madd(at_zero, self->own[RG_MINUS][A + q], radix);
    self->own[RG_ZERO][A + q] = reduce(m, at_zero);
    lanes plus = residue(m, with_own_inputs(self, &self->outputs[TO_PLUS], A + q));
    lanes minus = residue(m, with_own_inputs(self, &self->outputs[TO_MINUS], A + q));
    lanes others = reduce(m, with_own_inputs(self, &self->members, A + q));
    lanes b_sum = with_own_inputs(self, &self->outputs[TO_PLUS], B + q);

    lanes f = madd(zero(), others, splat(level->f_from_sum));
    f = madd(f, plus, splat(level->f_from_plus[q & HAS_PLUS]));
    f = madd(f, minus, splat(level->f_from_minus[q / HAS_MINUS]));
    f = k == 0 ? splat(1) : residue(m, f);
    lanes c = madd(zero(), reduce(m, b_sum), splat(level->c_from_plus));
    c = residue(m, madd(c, f, splat(level->c_from_f)));
    self->f[q] = madd(zero(), f, radix);
    self->c[q] = c;

    if (q & HAS_PLUS) {
      b_sum = madd(b_sum, c, load(self->constants->from_c[RG_PLUS] + lane));
      self->own[RG_PLUS][A + q - HAS_PLUS] = negative(m, lowered(m, add(plus, f)));
      self->own[RG_PLUS][B + q - HAS_PLUS] = negative(m, residue(m, b_sum));
    }
    if (q & HAS_MINUS) {
      minus = lowered(m, add(minus, f));
      self->own[RG_MINUS][A + q - HAS_MINUS] = self->pairs.k % 2 ? negative(m, minus) : minus;
      self->own[RG_MINUS][B + q - HAS_MINUS] = self->pairs.k % 2 ? negative(m, c) : c;
    }
  }
}

/* Leaves v M_v + F and (1 + v) N_v - C / c_s at each member. */
INLINE void write_outputs(const visit *restrict self, modulus m, int lane) {
  for (int v = 0, s = self->pairs.s; v < s; v++) {
    const output *out = &self->outputs[FIRST_MEMBER + v];
    lanes from_c = load(self->constants->from_c[self->pairs.member[v]] + lane);
    lanes values[RG_PAIR_COLUMNS];
#pragma GCC unroll 4
    for (int q = 0; q < RG_VISITS; q++) {
      values[A + q] = reduce(m, add(with_own_inputs(self, out, A + q), self->f[q]));
      values[B + q] = reduce(m, madd(with_own_inputs(self, out, B + q), self->c[q], from_c));
    }
    rg_column *target = *self->pairs.target[v];
#pragma GCC unroll 4
    for (int column = 0; column < RG_PAIR_COLUMNS; column += 2)
      store_two(m, target[column] + lane, values[column], values[column + 1]);
  }
}

static void visit_tiles(const rg_block *block, int first, int end) {
  const montgomery field = montgomery_of(block->run->field);
  const modulus m = vector_modulus(&field);
  const uint64_t all = (1ULL << block->slots) - 1;
  integral_stack *stack = block->walker;
  visit self;
  self.constants = block->run->tables;
  self.pairs.upcoming_count = 0;
  for (int index = first; index < end; index++) {
    uint64_t free = all & ~(block->high_members | block->necklaces->tiles[index].members);
    if (index + 1 < block->necklaces->count)
      list_upcoming(&self.pairs, block, index + 1);
    open_tile(&self.pairs, block, index, free);
    move_to(stack, m, self.constants, block->slots, free);
    for (int lane = 0; lane < RG_TILE; lane += LANES) {
      const lanes *integrals = stack->levels[self.pairs.k][lane / LANES];
      read_inputs(&self, integrals, lane);
      open_outputs(&self, m, integrals, lane);
      apply_matrix(&self, &field, lane);
      add_up_members(&self, m, integrals[RG_ORIGIN]);
      link_visits(&self, m, lane);
      write_outputs(&self, m, lane);
      if (free == all && lane == 0)
        memcpy(block->last, &self.c[0], sizeof *block->last);
    }
    close_tile(&self.pairs, block, index);
  }
}

static void step_forest_start(rg_run *run, rg_ref space, const rg_forest *forest) {
  (void)space;
  rg_prepare_forest(run, forest, montgomery_of(run->field).radix, prepare_constant);
}

static void step_visit(rg_run *run, rg_ref space, const rg_forest *forest, int members,
                       const rg_ref *edges) {
  rg_visit_cube(run, space, forest, members, edges, visit_tiles);
}

#endif
