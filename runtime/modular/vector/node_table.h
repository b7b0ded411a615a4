/* Functions of the node, tabulated for one step so that a tile can load them by id. */
#ifndef RG_NODE_TABLE_H
#define RG_NODE_TABLE_H

#include "contract.h"

typedef struct {
  ALIGNED rg_column low[RG_LOW_TILES][RG_LOW];
  rg_column high[RG_MAX_NODES];
} node_table;

static void tabulate(node_table *table, const rg_pass *pass, const uint32_t *by_node) {
  for (int p = pass->first_pattern; p < pass->end_pattern; p++)
    for (int slot = 0; slot < pass->low; slot++)
      for (int lane = 0; lane < RG_TILE; lane++)
        table->low[p][slot][lane] = by_node[pass->patterns->tiles[p].node[slot][lane]];
  for (int node = pass->low; node < pass->in->nodes; node++)
    for (int lane = 0; lane < RG_TILE; lane++)
      table->high[node][lane] = by_node[node];
}

INLINE const uint32_t *at_node(const node_table *table, const rg_cell *cell, size_t id) {
  const rg_column *columns[2] = {table->low[cell->pattern], table->high};
  return columns[id >= RG_LOW][id];
}

/* In Lagrange's formula the signs alternate down from the highest free node. */
INLINE size_t is_negative(int terms, size_t term) {
  return ((size_t)terms - 1 - term) & 1U;
}

/* tables[0] gets the values and tables[1] their negatives. */
static void tabulate_signed(node_table tables[2], const rg_pass *pass, const uint32_t *by_node) {
  uint32_t negated[RG_MAX_NODES];
  for (int node = 0; node < pass->in->nodes; node++)
    negated[node] = rg_mod(pass->run->field, -(int64_t)by_node[node]);
  tabulate(&tables[0], pass, by_node);
  tabulate(&tables[1], pass, negated);
}

INLINE void load_signed(lanes *values, const node_table tables[2], const rg_cell *cell,
                        const contraction *c) {
  size_t i = 0;
  do /* there is always a free node */
    values[i] =
        load(at_node(&tables[is_negative(c->terms, i)], cell, cell->group->free[i]) + c->lane);
  while (++i < (size_t)c->terms);
}

/* Residues of the small signed coefficients of an rg_pattern. */
static void lift(rg_column *restrict to, const int32_t (*restrict from)[RG_TILE], int columns,
                 uint32_t prime) {
  for (int j = 0; j < columns; j++)
    for (int lane = 0; lane < RG_TILE; lane++)
      to[j][lane] = (uint32_t)from[j][lane] + (from[j][lane] < 0 ? prime : 0);
}

/* by_node[a] = scale / (a! (nodes - 1 - a)!). */
static void lagrange_denominators(rg_run *run, int nodes, uint32_t scale, uint32_t *by_node) {
  for (int i = 2; i < nodes; i++)
    scale = rg_mul(run->field, scale, rg_inverse(run, i));
  for (int a = 0; a < nodes; a++) {
    by_node[a] = scale;
    scale = rg_mul(run->field, (int64_t)scale * (nodes - 1 - a), rg_inverse(run, a + 1));
  }
}

/* With these weights, the lead's values on `nodes` nodes add up to its value at the next one. */
static void tabulate_binomials(node_table tables[2], const rg_pass *pass, const montgomery *m,
                               int nodes) {
  uint32_t by_node[RG_MAX_NODES] = {0};
  for (int node = 0; node < nodes; node++)
    by_node[node] = as_weight(m, rg_mod(m->field, (int64_t)rg_layout_counts()->rows[nodes][node]));
  tabulate_signed(tables, pass, by_node);
}

#endif
