/* What is worked out for one set at a time, straight from its definition. */
#include "direct.h"

#include <stdlib.h>

/* Lists the free nodes of one lane in their order, or else the members. Returns how many. */
static int list_nodes(int *nodes, rg_sets sets, int lane, bool free) {
  int count = 0;
  if (!(sets.visit & RG_HAS_PLUS) == free)
    nodes[count++] = 1;
  for (int slot = 0; slot < sets.slots; slot++)
    if ((sets.free >> slot & 1U) == free)
      nodes[count++] = RG_FIRST_NODE + rg_node_in(sets.slots, slot, lane);
  if (!(sets.visit & RG_HAS_MINUS) == free)
    nodes[count++] = -1;
  return count;
}

static uint32_t vandermonde(rg_field field, const int *nodes, int count) {
  const int64_t room = (1LL << 61) / RG_MAX_NODES;
  int64_t product = 1;
  for (int i = 0; i < count; i++)
    for (int j = i + 1; j < count; j++)
      product = (llabs(product) < room ? product : rg_mod(field, product)) * (nodes[i] - nodes[j]);
  return rg_mod(field, product);
}

void rg_find_ones(uint32_t *lanes, const rg_forest_tables *tables, rg_sets sets) {
  int nodes[RG_MAX_NODES];
  for (int lane = 0; lane < RG_TILE; lane++)
    lanes[lane] = vandermonde(tables->functional.field, nodes, list_nodes(nodes, sets, lane, true));
}

/* L((1 - x) (R - R(0) (1 + x) Q) / x). The two poles cancel, so L(1 / x) may be taken as 0. */
void rg_find_pair_weights(uint32_t *lanes, const rg_forest_tables *tables, rg_sets sets) {
  rg_field field = tables->functional.field;
  rg_functional over_x = {.field = field, .count = sets.slots + 5};
  for (int j = 1; j < over_x.count; j++)
    over_x.of[j] = tables->functional.of[j - 1];
  rg_take_factor(&over_x, 1, -1);
  for (int lane = 0; lane < RG_TILE; lane++) {
    int nodes[RG_MAX_NODES];
    rg_functional l = over_x;
    for (int i = list_nodes(nodes, sets, lane, false); i-- > 0;)
      rg_take_factor(&l, 1, -nodes[i]);
    uint32_t at_origin = rg_mod(field, (int64_t)l.of[0] + l.of[1]);
    for (int i = list_nodes(nodes, sets, lane, true); i-- > 0;) {
      int sign = nodes[i] == 1 ? -1 : 1; /* R has the factor 1 - x even where 1 is free */
      rg_take_factor(&l, -sign * nodes[i], sign);
      at_origin = rg_mul(field, at_origin, -sign * nodes[i]);
    }
    lanes[lane] = rg_mul(field, (int64_t)l.of[0] - at_origin, tables->constants.radix);
  }
}

/* ---- The empty set ---- */

typedef uint32_t polynomial[RG_MAX_NODES + 1];

/* p = p (x - a), for a p of that many terms. */
static void times_root(rg_field field, polynomial p, int terms, int a) {
  for (int j = terms; j >= 0; j--)
    p[j] = rg_mod(field, (j > 0 ? p[j - 1] : 0) - (j < terms ? (int64_t)a * p[j] : 0));
}

/* The column is the sum of its inputs times R / (x - a), over V. */
static void interpolate(polynomial p, rg_run *run, const rg_forest *forest, int column) {
  const rg_forest_tables *tables = run->tables;
  rg_field field = run->field;
  int slots = forest->nodes - 2;
  int nodes[RG_MAX_NODES];
  int count = list_nodes(nodes, (rg_sets){slots, 0, (1ULL << slots) - 1}, 0, true);
  int letter = RG_LEAVES(forest, 1, column);
  polynomial basis = {field.prime -
                      rg_power(field, vandermonde(field, nodes, count), field.prime - 2)};
  for (int i = 0; i < count && letter != '.'; i++) {
    int a = nodes[i];
    int entry = a == 1 ? RG_PLUS : a == -1 ? RG_MINUS : RG_FIRST_SLOT + a - RG_FIRST_NODE;
    int64_t input = tables->last[column][entry];
    input *= a >= RG_FIRST_NODE && (a - RG_FIRST_NODE) % 2 == 1 ? -1 : 1;
    if ((letter == 'B' || letter == 'b') && a > 0)
      input = rg_mul(field, input * (1 + a), rg_inverse(run, a));
    times_root(field, p, i, a);
    for (int j = 0; j <= i; j++)
      p[j] = rg_mod(field, p[j] + input * basis[j]);
    times_root(field, basis, i + 1, a);
  }
}

/* L(x^power p), without the terms of p below `first`. */
static int64_t integral(const rg_functional *l, const polynomial p, int terms, int first,
                        int power) {
  int64_t sum = 0;
  for (int j = first; j < terms; j++)
    sum += (int64_t)p[j] * l->of[j + power];
  return rg_mod(l->field, sum);
}

static int64_t end_of(const rg_functional *l, const rg_forest *forest, const polynomial p,
                      int end) {
  int terms = forest->nodes;
  switch (end) {
  case RG_ONE:
    return 1;
  case RG_ATTACH:
    return forest->fixed * (integral(l, p, terms, 0, 0) + integral(l, p, terms, 0, 1)) - p[0];
  case RG_ROOT:
  case RG_PATH:
    return integral(l, p, terms, 0, 1);
  case RG_PAIR:
    return integral(l, p, terms, 1, -1) - integral(l, p, terms, 1, 1);
  default:
    return p[end - RG_COEFFICIENT];
  }
}

void rg_add_results(rg_run *run, const rg_forest *forest) {
  const rg_forest_tables *tables = run->tables;
  polynomial columns[RG_MAX_COLUMNS] = {{0}};
  for (int column = 0; column < forest->columns; column++)
    interpolate(columns[column], run, forest, column);
  for (int t = 0; t < forest->term_count; t++)
    if (forest->terms[t].s == 0) {
      const rg_term *term = &forest->terms[t];
      int64_t end = end_of(&tables->functional, forest, columns[term->from], term->end);
      uint32_t *result = &run->results[term->to];
      *result = rg_mod(run->field, *result + end * rg_read_fraction(run, term->weight));
    }
}
