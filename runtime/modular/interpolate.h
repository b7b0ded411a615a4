/* rg_pull and rg_extend, for any instruction set: see contract.h. */
#ifndef RG_INTERPOLATE_H
#define RG_INTERPOLATE_H

#include "contract.h"

#include <string.h>

typedef struct {
  montgomery modulus;
  node_table factor[2];
  node_table node[2];
} interpolation;
_Static_assert(sizeof(interpolation) <= RG_TABLE_BYTES, "the tables must fit");

/* stack[i]: the product of x - z over the free high nodes from RG_LOW + i up, top term first. */
typedef uint32_t node_polynomials[RG_MAX_HIGH + 1][RG_MAX_HIGH + 2];

static void expand_high_nodes(const rg_pass *pass, const rg_group *group, const rg_group *previous,
                              void *scratch) {
  const interpolation *step = pass->step;
  uint32_t(*stack)[RG_MAX_HIGH + 2] = scratch;
  stack[pass->high][0] = step->modulus.radix;
  for (int i = rg_changed_from(pass, group, previous); i >= 0; i--) {
    int terms = pass->high - i - __builtin_popcountll(group->high >> (i + 1));
    memcpy(stack[i], stack[i + 1], sizeof stack[i]);
    if (group->high >> i & 1U)
      continue;
    stack[i][terms] = 0;
    for (int b = 1; b <= terms; b++)
      stack[i][b] =
          rg_mod(pass->run->field, stack[i][b] - (int64_t)(RG_LOW + i) * stack[i + 1][b - 1]);
  }
}

static uint64_t pull_cell(const rg_pass *pass, const rg_cell *cell) {
  const interpolation *step = pass->step;
  const modulus m = vector_modulus(&step->modulus);
  const uint32_t *high_product = cell->scratch;
  const int k = pass->free;
  const lanes one = splat(step->modulus.radix);
  lanes weights[RG_MAX_NODES * RG_MAX_NODES];
  contraction c = contraction_of(pass, cell, &step->modulus, weights);
  uint64_t work = 0;
  for (; c.lane < RG_TILE; c.lane += LANES) {
    lanes product[RG_MAX_NODES + 1]; /* over all free nodes, top term first */
    int degree = cell->group->high_free;
    for (int b = 0; b <= k; b++)
      product[b] = b <= degree ? splat(high_product[b]) : zero();
    for (int i = 0; degree < k; i++) {
      lanes negated_node = load(at_free(&step->node[1], pass, cell, i) + c.lane);
      for (int b = ++degree; b > 0; b--)
        product[b] = reduce(m, madd(mul(product[b], one), negated_node, product[b - 1]));
    }
    /* Synthetic division by x - a gives the Lagrange polynomial of each free node a. */
    lanes nodes[RG_MAX_NODES];
    lanes *factors = &weights[(size_t)(k - 1) * (size_t)k];
    for (int i = 0; i < k; i++) {
      nodes[i] = load(at_free(&step->node[0], pass, cell, i) + c.lane);
      factors[i] = load(at_free(&step->factor[is_negative(pass, i)], pass, cell, i) + c.lane);
    }
    for (int b = k - 2; b >= 0; b--)
      for (int i = 0; i < k; i++)
        weights[b * k + i] = reduce(
            m, madd(mul(factors[i], product[k - 1 - b]), nodes[i], weights[(b + 1) * k + i]));
    work = contract(&c);
  }
  return work + (cell->first == 0 ? (uint64_t)k * (uint64_t)k : 0);
}

static void step_pull(rg_run *run, rg_ref out, rg_ref in) {
  interpolation *step = run->tables;
  rg_pass pass = rg_pass_over(run, out, in, out->nodes, out->bulk);
  uint32_t by_node[RG_MAX_NODES];
  step->modulus = montgomery_of(run->field);
  lagrange_denominators(run, in->nodes, step->modulus.radix, by_node);
  tabulate_signed(step->factor, &pass, by_node);
  for (int node = 0; node < in->nodes; node++)
    by_node[node] = as_weight(&step->modulus, node);
  tabulate_signed(step->node, &pass, by_node);
  pass.pieces = pass.free;
  pass.enter_group = expand_high_nodes;
  pass.compute = pull_cell;
  pass.step = step;
  rg_pass_run(&pass);
}

static uint64_t new_rows_cell(const rg_pass *pass, const rg_cell *cell) {
  const interpolation *step = pass->step;
  lanes weights[RG_MAX_NODES];
  contraction c = contraction_of(pass, cell, &step->modulus, weights);
  uint64_t work = 0;
  for (; c.lane < RG_TILE; c.lane += LANES) {
    for (int i = 0; i < pass->free; i++)
      weights[i] = load(at_free(&step->factor[is_negative(pass, i)], pass, cell, i) + c.lane);
    work = contract(&c);
  }
  return work;
}

/* The rows that hold the new node are sums of old ones, with binomial weights. */
static void fill_new_rows(rg_run *run, rg_ref out, rg_ref in) {
  interpolation *step = run->tables;
  rg_pass pass = rg_pass_over(run, out, in, in->nodes, in->bulk - 1);
  uint32_t by_node[RG_MAX_NODES];
  step->modulus = montgomery_of(run->field);
  for (int node = 0; node < in->nodes; node++) {
    int64_t binomial = (int64_t)rg_layout_counts()->rows[in->nodes][node];
    by_node[node] = as_weight(&step->modulus, rg_mod(run->field, binomial));
  }
  tabulate_signed(step->factor, &pass, by_node);
  pass.fills_new_rows = true;
  pass.compute = new_rows_cell;
  pass.step = step;
  rg_pass_run(&pass);
}

static uint64_t copy_cell(const rg_pass *pass, const rg_cell *cell) {
  const rg_column *source = (const rg_column *)rg_values(pass->run, pass->in);
  memcpy(cell->out, source + cell->tile * pass->columns + cell->first,
         (size_t)cell->columns * sizeof(rg_column));
  return 0;
}

static void step_extend(rg_run *run, rg_ref out, rg_ref in) {
  rg_pass old_rows = rg_pass_over(run, out, in, in->nodes, in->bulk);
  old_rows.compute = copy_cell;
  rg_pass_run(&old_rows);
  fill_new_rows(run, out, in);
}

#endif
