/* The hot loop: small matrix products, one for each row of a tile.
 *
 * Vector code is written once. The file of an instruction set defines, before including it:
 *   LANES                 rows handled by one `lanes` value
 *   RADIX_BITS            of the Montgomery radix R
 *   BLOCK_OUT, BLOCK_IN   the register block: at most 6 outputs by 4 columns
 *   modulus_of, zero, splat, load, add, sub
 *   mul(a, b)             for a, b < 2^32
 *   madd(sum, a, b)       for results of reduce and for residues
 *   reduce(m, sum)        sum / R modulo the prime: at most prime + ceil(sum / R)
 *   store(m, to, value)   the residue of value < 2 prime
 * Weights carry a factor R, so that data passes through a product unscaled. */
#ifndef RG_CONTRACT_H
#define RG_CONTRACT_H

#include "pass.h"

#define INLINE static inline __attribute__((always_inline))

/* With R = 2^32, a weight is below 17/16 prime. A sum of RG_MAX_NODES + 1 products must stay
 * below R prime for `store`. With R = 2^52, results of `reduce` must stay below 2^26. */
_Static_assert((RG_MAX_NODES + 1) * 17LL * RG_PRIME_CEILING / 16 < 1LL << 32, "sums overflow");
_Static_assert(RG_PRIME_CEILING + RG_MAX_NODES + 1 < 1 << RG_PRIME_BITS, "operands overflow");

/* -1 / prime modulo 2^64, by Newton's iteration. */
static inline uint64_t negated_inverse(uint32_t prime) {
  uint64_t inverse = prime;
  for (int bits = 3; bits < 64; bits *= 2)
    inverse *= 2 - prime * inverse;
  return -inverse;
}

typedef struct {
  rg_field field;
  uint64_t negated_inverse;
  uint32_t radix; /* R modulo the prime */
} montgomery;

static inline montgomery montgomery_of(rg_field field) {
  return (montgomery){field, negated_inverse(field.prime), rg_mod(field, 1LL << RADIX_BITS)};
}

static inline uint32_t as_weight(const montgomery *m, int64_t value) {
  return rg_mul(m->field, value, m->radix);
}

INLINE modulus vector_modulus(const montgomery *m) {
  return modulus_of(m->field.prime, m->negated_inverse);
}

/* out[o * out_stride + j] = sum over i of weights[o * weight_stride + i] in[i][j]. */
typedef struct {
  const montgomery *modulus;
  const lanes *weights;
  int outputs, terms, weight_stride;
  const rg_column *const *in;
  int columns;
  rg_column *out;
  size_t out_stride;
  int lane; /* the first of the LANES rows */
  bool accumulates;
} contraction;

INLINE void contract_block(const contraction *c, int first_output, size_t first_column,
                           const int outputs, const int columns) {
  const modulus m = vector_modulus(c->modulus);
  const lanes *weights = c->weights + (size_t)first_output * (size_t)c->weight_stride;
  const size_t weight_stride = (size_t)c->weight_stride;
  const size_t out_stride = c->out_stride;
  const size_t lane = (int)LANES == (int)RG_TILE ? 0 : (size_t)c->lane;
  rg_column *out = c->out + (size_t)first_output * out_stride + first_column;
  lanes sums[BLOCK_OUT][BLOCK_IN];
#pragma GCC unroll 6
  for (int o = 0; o < outputs; o++)
#pragma GCC unroll 4
    for (int j = 0; j < columns; j++)
      sums[o][j] = c->accumulates
                       ? mul(load(out[o * out_stride + j] + lane), splat(c->modulus->radix))
                       : zero();
  for (int i = 0; i < c->terms; i++) {
    lanes values[BLOCK_IN];
#pragma GCC unroll 4
    for (int j = 0; j < columns; j++)
      values[j] = load(c->in[i][first_column + j] + lane);
#pragma GCC unroll 6
    for (int o = 0; o < outputs; o++) {
      lanes weight = in_register(weights[o * weight_stride + i]);
#pragma GCC unroll 4
      for (int j = 0; j < columns; j++)
        sums[o][j] = madd(sums[o][j], weight, values[j]);
    }
  }
#pragma GCC unroll 6
  for (int o = 0; o < outputs; o++)
#pragma GCC unroll 4
    for (int j = 0; j < columns; j++)
      store(m, out[o * out_stride + j] + lane, reduce(m, sums[o][j]));
}

INLINE void contract_outputs(const contraction *c, int first_output, const int outputs) {
  size_t column = 0;
  for (; column + BLOCK_IN <= (size_t)c->columns; column += BLOCK_IN)
    contract_block(c, first_output, column, outputs, BLOCK_IN);
#pragma GCC unroll 4
  for (int rest = 1; rest < BLOCK_IN; rest++)
    if (column + (size_t)rest == (size_t)c->columns)
      contract_block(c, first_output, column, outputs, rest);
}

/* Returns the multiply-adds done for each row. */
static uint64_t contract(const contraction *c) {
  int blocks = (c->outputs + BLOCK_OUT - 1) / BLOCK_OUT;
  for (int first = 0; blocks > 0; blocks--) {
    int outputs = (c->outputs - first) / blocks; /* even blocks: a thin one would stall */
#pragma GCC unroll 6
    for (int size = 1; size <= BLOCK_OUT; size++)
      if (outputs == size)
        contract_outputs(c, first, size);
    first += outputs;
  }
  return (uint64_t)c->outputs * (uint64_t)c->terms * (uint64_t)c->columns;
}

/* The contraction of a cell's inputs into its outputs, to be completed by the caller. */
INLINE contraction contraction_of(const rg_pass *pass, const rg_cell *cell, const montgomery *m,
                                  const lanes *weights) {
  return (contraction){.modulus = m,
                       .weights = weights,
                       .outputs = pass->pieces,
                       .terms = pass->free,
                       .weight_stride = pass->free,
                       .in = cell->in,
                       .columns = cell->columns,
                       .out = cell->out,
                       .out_stride = cell->out_stride};
}

/* A function of the node, ready to load for any slot of any tile. */
typedef struct {
  _Alignas(sizeof(rg_column)) rg_column low[RG_LOW_TILES][RG_LOW];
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

INLINE const uint32_t *at_member(const node_table *table, const rg_cell *cell, int index) {
  int high_index = index - cell->group->low_members;
  return high_index < 0 ? table->low[cell->pattern][index]
                        : table->high[cell->group->member[high_index]];
}

INLINE const uint32_t *at_free(const node_table *table, const rg_pass *pass, const rg_cell *cell,
                               int index) {
  int slot = cell->group->low_members + index;
  return slot < pass->low ? table->low[cell->pattern][slot]
                          : table->high[cell->group->free[slot - pass->low]];
}

/* In Lagrange's formula the signs alternate down from the highest free node. */
INLINE int is_negative(const rg_pass *pass, int free_index) {
  return (pass->free - 1 - free_index) & 1;
}

/* tables[0] gets the values and tables[1] their negatives. */
static void tabulate_signed(node_table tables[2], const rg_pass *pass, const uint32_t *by_node) {
  uint32_t negated[RG_MAX_NODES];
  for (int node = 0; node < pass->in->nodes; node++)
    negated[node] = rg_mod(pass->run->field, -(int64_t)by_node[node]);
  tabulate(&tables[0], pass, by_node);
  tabulate(&tables[1], pass, negated);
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

#endif
