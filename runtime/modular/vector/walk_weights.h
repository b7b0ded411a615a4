/* The weights for integrating over the lead, for any instruction set: see contract.h.
 *
 * For a row, let R(x) be the product of 1 - x u over its members u and x - a over its free nodes
 * a. Let W(v) be the integral of R without the factor of node v. The integral against the whole
 * row weighs the lead's value at a by W(a). By partial fractions, the one for the new lead u, with
 * a further factor 1 - x y, weighs it by
 *
 *     (W(a) (1 - a y) + W(u) (u - y)) / (1 - a u).
 *
 * Both are times Lagrange's denominator. So a row needs one integral a node, not one a pair. If y
 * is the block's variable, the last weight is W(a) + (u - y) (a W(a) + W(u)) / (1 - a u): the two
 * parts are summed first, and u - y is applied to the result. */
#ifndef RG_WALK_WEIGHTS_H
#define RG_WALK_WEIGHTS_H

#include "node_table.h"

enum {
  /* High node RG_LOW + i has lane i; lane pass->high leaves out no node. */
  SKIP_LANES = RG_MAX_HIGH + RG_TILE,
  SKIP_VECTORS = SKIP_LANES / LANES,
  PARTNER = -1, /* in place of the node y */
};

typedef struct {
  rg_column product[RG_LOW + 1][RG_LOW + 1];
  /* The denominator over 1 - a u, where u or a is low, by the ids of u and a. */
  rg_column low_member[RG_LOW][RG_MAX_NODES], high_member[RG_MAX_NODES][RG_LOW];
} pattern_weights;

typedef struct {
  ALIGNED pattern_weights patterns[RG_LOW_TILES];
  rg_column high_pair[RG_MAX_NODES][RG_MAX_NODES];
  node_table denominator[2], free_factor, member_factor;
  uint32_t high_factor[RG_MAX_HIGH][2][2][SKIP_LANES]; /* by node, membership and power of x */
  uint32_t plain[RG_MAX_NODES + 1];
  montgomery modulus;
} weight_tables;

/* stack[i]: the moments with the factors of the high nodes from RG_LOW + i up, each lane leaving
 * out its own node. */
typedef lanes moment_stack[RG_MAX_HIGH + 1][RG_MAX_NODES + 1][SKIP_VECTORS];
_Static_assert(sizeof(moment_stack) <= RG_SCRATCH_BYTES, "the stack must fit");

static void take_high_nodes(const rg_pass *pass, const rg_group *group, const rg_group *previous,
                            void *scratch) {
  const weight_tables *tables = pass->step;
  const modulus m = vector_modulus(&tables->modulus);
  const size_t vectors = (size_t)pass->high / LANES + 1;
  lanes(*stack)[RG_MAX_NODES + 1][SKIP_VECTORS] = scratch;
  if (previous == NULL)
    for (int b = 0; b <= RG_LOW + pass->high; b++)
      for (size_t v = 0; v < vectors; v++)
        stack[pass->high][b][v] = splat(b <= pass->in->nodes ? tables->plain[b] : 0);
  for (int i = rg_changed_from(pass, group, previous); i >= 0; i--)
    for (size_t v = 0; v < vectors; v++) {
      lanes constant = load(tables->high_factor[i][group->high >> i & 1U][0] + v * LANES);
      lanes linear = load(tables->high_factor[i][group->high >> i & 1U][1] + v * LANES);
      for (int b = 0; b <= RG_LOW + i; b++)
        stack[i][b][v] =
            reduce(m, madd(mul(constant, stack[i + 1][b][v]), linear, stack[i + 1][b + 1][v]));
    }
}

/* W, by id. */
static void node_integrals(const rg_pass *pass, const rg_cell *cell, int lane, lanes *integrals) {
  const weight_tables *tables = pass->step;
  const modulus m = vector_modulus(&tables->modulus);
  const lanes(*moments)[SKIP_VECTORS] = cell->scratch;
  const pattern_weights *pattern = &tables->patterns[cell->pattern];
  lanes sums[RG_LOW + 1];
#pragma GCC unroll 8
  for (int slot = 0; slot < RG_LOW; slot++)
    sums[slot] = zero();
  for (int b = 0; b < RG_LOW; b++) {
    lanes moment = splat_lane(moments[b], (size_t)pass->high);
#pragma GCC unroll 8
    for (int slot = 0; slot < RG_LOW; slot++)
      sums[slot] = madd_loaded(sums[slot], moment, pattern->product[b][slot] + lane);
  }
#pragma GCC unroll 8
  for (int slot = 0; slot < RG_LOW; slot++)
    integrals[slot] = reduce(m, sums[slot]);

  for (size_t first = 0; first < (size_t)pass->high; first += RG_TILE) {
#pragma GCC unroll 8
    for (int v = 0; v < RG_TILE; v++)
      sums[v] = zero();
    for (int b = 0; b <= RG_LOW; b++) {
      lanes coefficient = load(pattern->product[b][RG_LOW] + lane);
#pragma GCC unroll 8
      for (size_t v = 0; v < RG_TILE; v++)
        sums[v] = madd(sums[v], coefficient, splat_lane(moments[b], first + v));
    }
#pragma GCC unroll 8
    for (size_t v = 0; v < RG_TILE; v++)
      integrals[RG_LOW + first + v] = reduce(m, sums[v]);
  }
}

static void whole_row_weights(const rg_pass *pass, const rg_cell *cell, const contraction *c,
                              const lanes *integrals, lanes *weights) {
  const weight_tables *tables = pass->step;
  const modulus m = vector_modulus(&tables->modulus);
  load_signed(weights, tables->denominator, cell, c);
  for (int i = 0; i < c->terms; i++)
    weights[i] = reduce(m, mul(weights[i], integrals[cell->group->free[i]]));
}

/* The two terms of the weights' numerators. */
typedef struct {
  lanes of_free[RG_MAX_NODES];      /* with Lagrange's sign */
  lanes of_member[RG_MAX_NODES][2]; /* with the sign of an even and of an odd term */
} weight_terms;

static void prepare_weight_terms(const rg_pass *pass, const rg_cell *cell, int lane,
                                 const lanes *integrals, weight_terms *terms) {
  const weight_tables *tables = pass->step;
  const modulus m = vector_modulus(&tables->modulus);
  const lanes twice_prime = splat(2 * tables->modulus.field.prime);
  for (size_t i = 0; i < (size_t)pass->free; i++) {
    size_t id = cell->group->free[i];
    lanes part =
        reduce(m, mul(integrals[id], load(at_node(&tables->free_factor, cell, id) + lane)));
    terms->of_free[i] = is_negative(pass->free, i) ? sub(twice_prime, part) : part;
  }
  for (int o = 0; o < pass->bulk; o++) {
    size_t id = cell->group->member[o];
    lanes part =
        reduce(m, mul(integrals[id], load(at_node(&tables->member_factor, cell, id) + lane)));
    terms->of_member[o][is_negative(pass->free, 0)] = part;
    terms->of_member[o][is_negative(pass->free, 1)] = sub(twice_prime, part);
  }
}

/* For that many members from `first` on as the new lead, in the order of contract_block. */
INLINE void lead_weights(const rg_pass *pass, const rg_cell *cell, int lane,
                         const weight_terms *terms, int first, lanes *weights, const int leads) {
  const weight_tables *tables = pass->step;
  const pattern_weights *pattern = &tables->patterns[cell->pattern];
  const modulus m = vector_modulus(&tables->modulus);
  const rg_column *pairs[2][MAX_OUTPUTS]; /* with a low and with a high free node */
#pragma GCC unroll 4
  for (int o = 0; o < leads; o++) {
    size_t id = cell->group->member[first + o];
    const rg_column *with_low[2] = {pattern->low_member[id % RG_LOW], pattern->high_member[id]};
    const rg_column *with_high[2] = {with_low[0], tables->high_pair[id]};
    pairs[0][o] = with_low[id >= RG_LOW];
    pairs[1][o] = with_high[id >= RG_LOW];
  }
  const size_t count = (size_t)pass->free;
  for (size_t i = 0; i < count; i++) {
    size_t id = cell->group->free[i];
    lanes of_free = terms->of_free[i];
#pragma GCC unroll 4
    for (int o = 0; o < leads; o++) {
      lanes numerator = add(of_free, terms->of_member[first + o][i & 1U]);
      *weights++ = reduce(m, mul(numerator, load(pairs[id >= RG_LOW][o][id] + lane)));
    }
  }
}

static void tabulate_pattern_pairs(weight_tables *tables, const rg_pass *pass, int index) {
  const rg_pattern *pattern = &pass->patterns->tiles[index];
  pattern_weights *weights = &tables->patterns[index];
  for (int slot = 0; slot < pass->low; slot++)
    for (int id = slot < pattern->members ? pattern->members : RG_LOW; id < pass->in->nodes; id++)
      for (int lane = 0; lane < RG_TILE; lane++) {
        int own = pattern->node[slot][lane];
        int other = id < RG_LOW ? pattern->node[id][lane] : id;
        if (slot < pattern->members)
          weights->low_member[slot][id][lane] = tables->high_pair[own][other][0];
        else
          weights->high_member[id][slot][lane] = tables->high_pair[other][own][0];
      }
}

static void tabulate_pairs(weight_tables *tables, const rg_pass *pass, const uint32_t *denominators,
                           int y) {
  rg_run *run = pass->run;
  uint32_t free_factors[RG_MAX_NODES];
  uint32_t member_factors[RG_MAX_NODES];
  for (int a = 0; a < pass->in->nodes; a++) {
    free_factors[a] = as_weight(&tables->modulus, y == PARTNER ? a : 1 - a * y);
    member_factors[a] = as_weight(&tables->modulus, y == PARTNER ? 1 : a - y);
    for (int u = 0; u < pass->in->nodes; u++) {
      uint32_t pair = u == a ? 0 : rg_mul(run->field, denominators[a], rg_inverse(run, 1 - a * u));
      for (int lane = 0; lane < RG_TILE; lane++)
        tables->high_pair[u][a][lane] = pair;
    }
  }
  tabulate(&tables->free_factor, pass, free_factors);
  tabulate(&tables->member_factor, pass, member_factors);
  for (int index = pass->first_pattern; index < pass->end_pattern; index++)
    tabulate_pattern_pairs(tables, pass, index);
}

static void tabulate_high_factors(weight_tables *tables, const rg_pass *pass) {
  uint32_t one = tables->modulus.radix;
  for (int i = 0; i < pass->high; i++) {
    uint32_t negated_node = as_weight(&tables->modulus, -(RG_LOW + i));
    for (int lane = 0; lane < SKIP_LANES; lane++)
      for (int member = 0; member < 2; member++) {
        tables->high_factor[i][member][0][lane] = lane == i || member ? one : negated_node;
        tables->high_factor[i][member][1][lane] = lane == i ? 0 : member ? negated_node : one;
      }
  }
}

/* `y` is the node of the further factor, of which node 0 gives none, or PARTNER. */
static void tabulate_weights(weight_tables *tables, const rg_pass *pass, int power, int fixed,
                             int y, int scale) {
  rg_run *run = pass->run;
  const montgomery *m = &tables->modulus;
  int nodes = pass->in->nodes;
  uint32_t denominators[RG_MAX_NODES];
  tables->modulus = montgomery_of(run->field);
  rg_plain_moments(run, tables->plain, nodes + 1, power, fixed);
  for (int b = 0; b <= nodes; b++) /* R twice: the low products carry none */
    tables->plain[b] = as_weight(m, as_weight(m, tables->plain[b]));
  lagrange_denominators(run, nodes, as_weight(m, scale), denominators);
  tabulate_signed(tables->denominator, pass, denominators);
  tabulate_high_factors(tables, pass);
  for (int index = pass->first_pattern; index < pass->end_pattern; index++)
    for (int b = 0; b <= RG_LOW; b++)
      lift(tables->patterns[index].product[b], pass->patterns->tiles[index].product[b], RG_LOW + 1,
           run->field.prime);
  if (pass->out->marked)
    tabulate_pairs(tables, pass, denominators, y);
}

#endif
