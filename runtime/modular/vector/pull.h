/* rg_pull, for any instruction set: see contract.h.
 *
 * The lead's polynomial is the sum of c(a) P(x) / (x - a) over the free nodes a, where P is the
 * product of all x - a. Since 1 / (x - a) is the sum of a^t / x^(t + 1), that is P times the series
 * of the power sums of c. Polynomials here have their top term first. */
#ifndef RG_PULL_H
#define RG_PULL_H

#include "gather.h"
#include "node_table.h"

#include <string.h>

typedef struct {
  ALIGNED rg_column low_powers[RG_LOW_TILES][RG_LOW][RG_MAX_NODES];
  rg_column high_powers[RG_MAX_NODES][RG_MAX_NODES];
  rg_column low_product[RG_LOW_TILES][RG_LOW + 1];
  node_table factor[2];
  montgomery modulus;
} pull_tables;
_Static_assert(sizeof(pull_tables) <= RG_TABLE_BYTES, "the tables must fit");

typedef struct {
  /* Series, after enough zeros that a shifted copy is just an earlier pointer. */
  rg_column high_product[RG_LOW + RG_MAX_NODES + 1], power_sums[2 * RG_MAX_NODES];
  /* stack[i]: the product over the free high nodes from RG_LOW + i up. */
  uint32_t stack[RG_MAX_HIGH + 1][RG_MAX_NODES + 1];
} pull_scratch;

static void expand_high_nodes(const rg_pass *pass, const rg_group *group, const rg_group *previous,
                              void *memory) {
  const pull_tables *step = pass->step;
  pull_scratch *scratch = memory;
  if (previous == NULL) {
    memset(scratch, 0, sizeof *scratch);
    scratch->stack[pass->high][0] = as_weight(&step->modulus, step->modulus.radix);
  }
  for (int i = rg_changed_from(pass, group, previous); i >= 0; i--) {
    const uint32_t *above = scratch->stack[i + 1];
    int64_t node = group->high >> i & 1U ? 0 : RG_LOW + i; /* 0 leaves the series as it is */
    scratch->stack[i][0] = above[0];
    for (int b = 1; b < pass->free; b++)
      scratch->stack[i][b] = rg_mod(pass->run->field, above[b] - node * above[b - 1]);
  }
  for (int b = 0; b < pass->free; b++)
    for (int lane = 0; lane < RG_TILE; lane++)
      scratch->high_product[RG_LOW + b][lane] = scratch->stack[0][b];
}

static uint64_t pull_cell(const rg_pass *pass, const rg_cell *cell) {
  const pull_tables *step = pass->step;
  const modulus m = vector_modulus(&step->modulus);
  pull_scratch *scratch = cell->scratch;
  const int k = pass->free;
  lead_values values;
  ALIGNED rg_column series[RG_MAX_NODES];
  const rg_column *powers[RG_MAX_NODES];
  const rg_column *shifted_sums[RG_MAX_NODES];
  const rg_column *shifted_product[RG_LOW + 1];
  gather_lead(pass, cell, 0, (size_t)cell->columns, &values);
  for (int i = 0; i < k; i++) {
    size_t id = cell->group->free[i];
    powers[i] = id < RG_LOW ? step->low_powers[cell->pattern][id] : step->high_powers[id];
    shifted_sums[i] = (const rg_column *)scratch->power_sums + RG_MAX_NODES - i;
  }
  for (int b = 0; b <= RG_LOW; b++)
    shifted_product[b] = (const rg_column *)scratch->high_product + RG_LOW - b;

  uint64_t work = 0;
  for (int lane = 0; lane < RG_TILE; lane += LANES) {
    lanes factors[RG_MAX_NODES];
    lanes weights[RG_MAX_NODES];
    lanes product[RG_MAX_NODES];
    contraction c = {&step->modulus, shifted_product, pass->low - cell->group->low_members + 1, k,
                     lane};
    for (int b = 0; b <= RG_LOW; b++)
      weights[b] = load(step->low_product[cell->pattern][b] + lane);
    contract(&c, weights, series);
    c.terms = k;
    for (int b = 0; b < k; b++)
      product[b] = load(series[b] + lane);
    load_signed(factors, step->factor, cell, &c);
    work = 0;
    for (int j = 0; j < cell->columns; j++) {
      for (int i = 0; i < k; i++)
        weights[i] = reduce(m, mul(factors[i], load(values.at[i][j] + lane)));
      c.in = powers;
      work += contract(&c, weights, scratch->power_sums + RG_MAX_NODES);
      c.in = shifted_sums;
      work += contract(&c, product, series);
      for (int b = 0; b < k; b++)
        memcpy(cell->out[(size_t)(k - 1 - b) * cell->out_stride + (size_t)j] + lane,
               series[b] + lane, LANES * sizeof(uint32_t));
    }
  }
  return work;
}

static void tabulate_powers(pull_tables *step, const rg_pass *pass) {
  for (int node = 0; node < pass->in->nodes; node++) {
    uint32_t power = step->modulus.radix;
    for (int t = 0; t < pass->free; t++, power = rg_mul(pass->run->field, power, node))
      for (int lane = 0; lane < RG_TILE; lane++)
        step->high_powers[node][t][lane] = power;
  }
  for (int p = pass->first_pattern; p < pass->end_pattern; p++) {
    const rg_pattern *pattern = &pass->patterns->tiles[p];
    lift(step->low_product[p], pattern->free_product, RG_LOW + 1, pass->run->field.prime);
    for (int slot = pattern->members; slot < pass->low; slot++)
      for (int t = 0; t < pass->free; t++)
        for (int lane = 0; lane < RG_TILE; lane++)
          step->low_powers[p][slot][t][lane] = step->high_powers[pattern->node[slot][lane]][t][0];
  }
}

static void step_pull(rg_run *run, rg_ref out, rg_ref in, int scale) {
  pull_tables *step = run->tables;
  rg_pass pass = rg_pass_over(run, out, in, out->nodes, out->bulk);
  uint32_t by_node[RG_MAX_NODES];
  step->modulus = montgomery_of(run->field);
  rg_pass_read(&pass, in);
  lagrange_denominators(run, in->nodes, as_weight(&step->modulus, scale), by_node);
  tabulate_signed(step->factor, &pass, by_node);
  tabulate_powers(step, &pass);
  pass.pieces = pass.free;
  pass.enter_group = expand_high_nodes;
  pass.compute = pull_cell;
  pass.step = step;
  rg_pass_run(&pass);
}

#endif
