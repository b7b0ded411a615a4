/* rg_walk and rg_close, for any instruction set: see contract.h.
 *
 * For a row, let R(x) be the product of 1 - x u over its members u and x - a over its free nodes
 * a. Let W(v) be the integral of R without the factor of node v. By partial fractions, the weight
 * of the lead's value at a in the output for the new lead u, with a further factor 1 - x y, is
 *
 *     (W(a) (1 - a y) + W(u) (u - y)) / (1 - a u),
 *
 * times Lagrange's denominator. So a row needs one integral a node, not one a pair. If y is the
 * block's variable, that weight is W(a) + (u - y) (a W(a) + W(u)) / (1 - a u): one matrix product
 * gives the two parts, and u - y is applied to the result. */
#ifndef RG_WALK_H
#define RG_WALK_H

#include "interpolate.h"

#include <assert.h>

enum {
  /* High node RG_LOW + i has lane i; lane pass->high leaves out no node. */
  SKIP_LANES = RG_MAX_HIGH + RG_TILE,
  WALK_MOMENTS = RG_MAX_NODES + 1,
};

typedef uint32_t skip_lanes[SKIP_LANES];

typedef struct {
  rg_column product[RG_LOW + 1][RG_LOW + 1];
  rg_column pair[RG_LOW][RG_MAX_NODES]; /* a low slot, with a low slot or a high node */
} walk_pattern;

typedef struct {
  montgomery modulus;
  int mode;
  rg_ref whole; /* receives the integral against the whole row, or is null */
  uint32_t plain[WALK_MOMENTS];
  uint32_t high_pair[RG_MAX_NODES][RG_MAX_NODES]; /* by member and free node */
  skip_lanes high_factor[RG_MAX_HIGH][2][2];      /* by node, membership and power of x */
  node_table denominator[2], free_factor, member_factor, node;
  walk_pattern patterns[RG_LOW_TILES];
} walk_tables;
_Static_assert(sizeof(walk_tables) <= RG_TABLE_BYTES, "the tables must fit");

/* stack[i]: the moments with the factors of the high nodes from RG_LOW + i up, each lane leaving
 * out its own node. */
typedef skip_lanes moment_stack[RG_MAX_HIGH + 1][WALK_MOMENTS];
_Static_assert(sizeof(moment_stack) <= RG_SCRATCH_BYTES, "the stack must fit");

static void take_high_nodes(const rg_pass *pass, const rg_group *group, const rg_group *previous,
                            void *scratch) {
  const walk_tables *step = pass->step;
  const modulus m = vector_modulus(&step->modulus);
  skip_lanes(*stack)[WALK_MOMENTS] = scratch;
  if (previous == NULL)
    for (int b = 0; b <= pass->in->nodes; b++)
      for (int lane = 0; lane < SKIP_LANES; lane++)
        stack[pass->high][b][lane] = step->plain[b];
  for (int i = rg_changed_from(pass, group, previous); i >= 0; i--) {
    const skip_lanes *factor = step->high_factor[i][group->high >> i & 1U];
    for (int lane = 0; lane <= pass->high; lane += LANES) {
      lanes constant = load(factor[0] + lane);
      lanes linear = load(factor[1] + lane);
      lanes moment = load(stack[i + 1][0] + lane);
      for (int b = 0; b <= RG_LOW + i; b++) {
        lanes next = load(stack[i + 1][b + 1] + lane);
        store(m, stack[i][b] + lane, reduce(m, madd(mul(constant, moment), linear, next)));
        moment = next;
      }
    }
  }
}

INLINE lanes node_integral(modulus m, const rg_column *poly, const skip_lanes *moments, int terms,
                           int lane, int skip_lane) {
  lanes sum = zero();
  for (int b = 0; b < terms; b++)
    sum = madd(sum, load(poly[b] + lane), splat(moments[b][skip_lane]));
  return reduce(m, sum);
}

/* W of the row's members and free nodes. */
INLINE void node_integrals(const rg_pass *pass, const rg_cell *cell, int lane, lanes *of_member,
                           lanes *of_free) {
  const walk_tables *step = pass->step;
  const modulus m = vector_modulus(&step->modulus);
  const rg_group *group = cell->group;
  const skip_lanes *moments = cell->scratch;
  const walk_pattern *pattern = &step->patterns[cell->pattern];
  const int low = pass->low;
  for (int slot = 0; slot < low; slot++)
    *(slot < group->low_members ? of_member++ : of_free++) =
        node_integral(m, pattern->product[slot], moments, low, lane, pass->high);
  const rg_column *all_low = pattern->product[RG_LOW];
  for (int i = 0; i < group->high_members; i++)
    of_member[i] = node_integral(m, all_low, moments, RG_LOW + 1, lane, group->member[i] - RG_LOW);
  for (int i = 0; i < group->high_free; i++)
    of_free[i] = node_integral(m, all_low, moments, RG_LOW + 1, lane, group->free[i] - RG_LOW);
}

/* One line of weights for each member, then one for the integral against the whole row. */
INLINE void walk_weights(const rg_pass *pass, const rg_cell *cell, int lane, lanes *weights) {
  const walk_tables *step = pass->step;
  const modulus m = vector_modulus(&step->modulus);
  const rg_group *group = cell->group;
  const walk_pattern *pattern = &step->patterns[cell->pattern];
  const size_t k = (size_t)pass->free;
  const int low_members = group->low_members;
  const int members = pass->bulk;
  const lanes twice_prime = splat(2 * step->modulus.field.prime);
  lanes of_member[2][RG_MAX_NODES];
  lanes of_free[RG_MAX_NODES];
  node_integrals(pass, cell, lane, of_member[0], of_free);
  for (int o = 0; o < members; o++) {
    lanes factor = load(at_member(&step->member_factor, cell, o) + lane);
    of_member[0][o] = reduce(m, mul(of_member[0][o], factor));
    of_member[1][o] = sub(twice_prime, of_member[0][o]);
  }
  for (int i = 0; i < pass->free; i++) {
    int negative = is_negative(pass, i);
    lanes denominator = load(at_free(&step->denominator[negative], pass, cell, i) + lane);
    lanes factor = load(at_free(&step->free_factor, pass, cell, i) + lane);
    lanes own = reduce(m, mul(of_free[i], factor));
    own = negative ? sub(twice_prime, own) : own;
    const lanes *other = of_member[negative];
    lanes *line = weights + i;
    line[(size_t)members * k] = reduce(m, mul(of_free[i], denominator));
    int slot = low_members + i;
    int column = slot < pass->low ? slot : group->free[slot - pass->low];
    for (int o = 0; o < low_members; o++)
      line[o * k] = reduce(m, mul(add(own, other[o]), load(pattern->pair[o][column] + lane)));
    for (int o = low_members; o < members; o++) {
      int member = group->member[o - low_members];
      lanes pair = slot < pass->low ? load(pattern->pair[slot][member] + lane)
                                    : splat(step->high_pair[member][column]);
      line[o * k] = reduce(m, mul(add(own, other[o]), pair));
    }
  }
}

/* The sum below is under (RG_MAX_NODES + 1) primes. The prime is so near 2^26 that the sum's top
 * bits are the quotient, or one short of it. */
_Static_assert((RG_MAX_NODES + 1LL) * RG_PRIME_CEILING < 1LL << 32, "the sum overflows");
_Static_assert((1 << RG_PRIME_BITS) + RG_MAX_NODES * ((1 << RG_PRIME_BITS) - RG_PRIME_FLOOR) <
                   2 * RG_PRIME_FLOOR,
               "one subtraction must finish the reduction");

INLINE void store_small_sum(uint32_t *restrict out, const uint32_t *restrict sum, uint32_t prime) {
  for (int lane = 0; lane < RG_TILE; lane++)
    out[lane] = rg_canonical(sum[lane] - (sum[lane] >> RG_PRIME_BITS) * prime, prime);
}

/* out = whole + (node - y) part, as polynomials in y. */
static void apply_partner(rg_column *restrict out, const rg_column *restrict whole,
                          const rg_column *restrict part, const uint32_t *restrict node,
                          int columns, uint32_t prime) {
  rg_column carried = {0};
  for (int j = 0; j < columns; j++) {
    rg_column sum;
    for (int lane = 0; lane < RG_TILE; lane++) {
      sum[lane] = whole[j][lane] + node[lane] * part[j][lane] + carried[lane];
      carried[lane] = prime - part[j][lane];
    }
    store_small_sum(out[j], sum, prime);
  }
  store_small_sum(out[columns], carried, prime);
}

static uint64_t walk_cell(const rg_pass *pass, const rg_cell *cell) {
  const walk_tables *step = pass->step;
  const size_t members = (size_t)pass->bulk;
  const size_t columns = (size_t)cell->columns;
  lanes weights[RG_MAX_NODES * RG_MAX_NODES / 4 + RG_MAX_NODES];
  _Alignas(sizeof(rg_column)) rg_column parts[RG_MAX_NODES * RG_MAX_NODES];
  contraction c = contraction_of(pass, cell, &step->modulus, weights);
  c.accumulates = (step->mode & RG_ADD) != 0;
  if (step->mode & RG_PARTNER) {
    c.outputs++;
    c.out = parts;
    c.out_stride = columns;
  }
  uint64_t work = 0;
  for (; c.lane < RG_TILE; c.lane += LANES) {
    walk_weights(pass, cell, c.lane, weights);
    work = contract(&c);
    if (step->whole != NULL) {
      contraction whole = c;
      whole.weights += members * (size_t)pass->free;
      whole.outputs = 1;
      whole.out = (rg_column *)rg_values(pass->run, step->whole) + cell->tile * pass->columns +
                  cell->first;
      work += contract(&whole);
    }
  }
  if (step->mode & RG_PARTNER)
    for (size_t o = 0; o < members; o++)
      apply_partner(cell->out + o * cell->out_stride, (const rg_column *)parts + members * columns,
                    (const rg_column *)parts + o * columns, at_member(&step->node, cell, (int)o),
                    cell->columns, step->modulus.field.prime);
  return work + (cell->first == 0 ? members * (uint64_t)pass->free : 0);
}

static void tabulate_walk_pattern(walk_tables *step, const rg_pass *pass, int index, int members) {
  const rg_pattern *pattern = &pass->patterns->tiles[index];
  walk_pattern *table = &step->patterns[index];
  int32_t prime = (int32_t)pass->run->field.prime;
  for (int slot = 0; slot <= RG_LOW; slot++)
    for (int b = 0; b <= RG_LOW; b++)
      for (int lane = 0; lane < RG_TILE; lane++) {
        int32_t coefficient = pattern->product[slot][b][lane];
        table->product[slot][b][lane] = (uint32_t)(coefficient + (coefficient < 0 ? prime : 0));
      }
  for (int slot = 0; slot < pass->low; slot++)
    for (int column = slot < members ? members : RG_LOW; column < pass->in->nodes; column++)
      for (int lane = 0; lane < RG_TILE; lane++) {
        int own = pattern->node[slot][lane];
        int other = column < RG_LOW ? pattern->node[column][lane] : column;
        table->pair[slot][column][lane] =
            slot < members ? step->high_pair[own][other] : step->high_pair[other][own];
      }
}

static void tabulate_high_factors(walk_tables *step, const rg_pass *pass) {
  uint32_t one = step->modulus.radix;
  for (int i = 0; i < pass->high; i++) {
    uint32_t negated_node = as_weight(&step->modulus, -(RG_LOW + i));
    for (int lane = 0; lane < SKIP_LANES; lane++)
      for (int member = 0; member < 2; member++) {
        step->high_factor[i][member][0][lane] = lane == i || member ? one : negated_node;
        step->high_factor[i][member][1][lane] = lane == i ? 0 : member ? negated_node : one;
      }
  }
}

/* `y` is the node of a further factor 1 - x y; node 0 gives none. */
static void tabulate_walk(walk_tables *step, const rg_pass *pass, int y, int scale) {
  rg_run *run = pass->run;
  const montgomery *m = &step->modulus;
  int nodes = pass->in->nodes;
  bool partner = (step->mode & RG_PARTNER) != 0;
  uint32_t denominators[RG_MAX_NODES];
  uint32_t free_factors[RG_MAX_NODES];
  uint32_t member_factors[RG_MAX_NODES];
  uint32_t identity[RG_MAX_NODES];
  lagrange_denominators(run, nodes, as_weight(m, scale), denominators);
  for (int a = 0; a < nodes; a++) {
    free_factors[a] = as_weight(m, partner ? a : 1 - a * y);
    member_factors[a] = as_weight(m, partner ? 1 : a - y);
    identity[a] = (uint32_t)a;
    for (int u = 0; u < nodes; u++)
      if (u != a)
        step->high_pair[u][a] = rg_mul(run->field, denominators[a], rg_inverse(run, 1 - a * u));
  }
  tabulate_signed(step->denominator, pass, denominators);
  tabulate(&step->free_factor, pass, free_factors);
  tabulate(&step->member_factor, pass, member_factors);
  tabulate(&step->node, pass, identity);
  tabulate_high_factors(step, pass);
  for (int index = pass->first_pattern, members = 0; index < pass->end_pattern; index++) {
    while (index >= pass->patterns->first[members + 1])
      members++;
    tabulate_walk_pattern(step, pass, index, members);
  }
}

static void integrate_lead(rg_run *run, rg_ref out, rg_ref whole, rg_ref in, int power, int fixed,
                           int mode, int scale) {
  assert(!(mode & RG_PARTNER) || (!(mode & RG_ADD) && in->block < RG_MAX_NODES));
  walk_tables *step = run->tables;
  rg_pass pass = rg_pass_over(run, out, in, out->nodes, out->bulk);
  step->modulus = montgomery_of(run->field);
  step->mode = mode;
  step->whole = whole;
  rg_plain_moments(run, step->plain, in->nodes + 1, power, fixed);
  for (int b = 0; b <= in->nodes; b++) /* R twice, since the low products carry none */
    step->plain[b] = as_weight(&step->modulus, as_weight(&step->modulus, step->plain[b]));
  tabulate_walk(step, &pass, whole != NULL ? in->nodes : 0, scale);
  pass.pieces = out->bulk;
  pass.piece_size = (size_t)out->block;
  pass.enter_group = take_high_nodes;
  pass.compute = walk_cell;
  pass.step = step;
  rg_pass_run(&pass);
}

static void step_walk(rg_run *run, rg_ref out, rg_ref in, int power, int fixed, int mode,
                      int scale) {
  integrate_lead(run, out, NULL, in, power, fixed, mode, scale);
}

static void step_close(rg_run *run, rg_ref out, rg_ref scratch, rg_ref in, int power, int fixed) {
  integrate_lead(run, scratch, out, in, power, fixed, RG_PLAIN, 1);
  fill_new_rows(run, out, scratch);
}

#endif
