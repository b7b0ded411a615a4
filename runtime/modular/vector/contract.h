/* The hot loop: weighted sums of blocks, for all rows of a tile at once.
 *
 * Vector code is written once. The header of an instruction set defines:
 *   LANES                 rows handled by one `lanes` value, which has 64 bits for each
 *   RADIX_BITS            of the Montgomery radix R
 *   MAX_SUMS              accumulators that fit in registers, at most 24
 *   MAX_OUTPUTS           sums that share each load of an input, at most 4
 *   modulus_of, zero, splat, splat_lane, load, add, sub, in_register
 *   mul(a, b)             for a, b < 2^32
 *   madd(sum, a, b)       for residues and results of reduce
 *   madd_loaded(sum, a, from) the same for b = load(from), which NEON need not widen
 *   reduce(m, sum)        sum / R modulo the prime: at most prime + ceil(sum / R)
 *   store(m, to, value)   the residue of value < 2 prime
 *   store_two(m, to, a, b) two sums, reduced to below 2^26, to a column and the next
 *   lowered(m, value)     the residue of value < 2 prime; prime_of(m) is the prime
 *   load_turned(column, t) its lanes from t on, round the end; only fit for products
 *   times_difference(m, minuend(m, a), b, constants)
 *                         (a - b) constant, for results of reduce on two products, or their
 *                         negatives; prepare_constant gives the form that it takes
 *   pick_lanes            one column, put together from its rg_sources
 * Weights carry a factor R, so that data passes through a product unscaled. */
#ifndef RG_CONTRACT_H
#define RG_CONTRACT_H

#include "runtime/modular/rows/pass.h"
#include "runtime/sanitizer.h"

#if RG_IS_SANITIZED && defined(__clang__) /* which takes minutes to put checks into every copy */
#define INLINE static inline
#else
#define INLINE static inline __attribute__((always_inline))
#endif
#define ALIGNED _Alignas(64)

/* With R = 2^32, a weight is below 9/8 prime. A sum of RG_MAX_NODES + 1 products must stay below
 * R prime for `store`. With R = 2^52, results of `reduce` must stay below 2^26. */
_Static_assert((RG_MAX_NODES + 1) * 9LL * RG_PRIME_CEILING / 8 < 1LL << 32, "sums overflow");
_Static_assert(RG_PRIME_CEILING + RG_MAX_NODES + 1 < 1 << RG_PRIME_BITS, "operands overflow");

typedef struct {
  rg_field field;
  uint64_t negated_inverse; /* -1 / prime modulo 2^64 */
  uint32_t radix;           /* R modulo the prime */
} montgomery;

static inline montgomery montgomery_of(rg_field field) {
  uint64_t inverse = field.prime;
  for (int bits = 3; bits < 64; bits *= 2) /* Newton's iteration */
    inverse *= 2 - field.prime * inverse;
  return (montgomery){field, -inverse, rg_mod(field, 1LL << RADIX_BITS)};
}

static inline uint32_t as_weight(const montgomery *m, int64_t value) {
  return rg_mul(m->field, value, m->radix);
}

INLINE modulus vector_modulus(const montgomery *m) {
  return modulus_of(m->field.prime, m->negated_inverse);
}

/* out[j] = sum over i < terms of weight i times in[i][j], for the LANES rows from `lane` on. */
typedef struct {
  const montgomery *modulus;
  const rg_column *const *in;
  int terms, columns, lane;
} contraction;

/* Several sums over the same inputs; output o has the weights at term * outputs + o. */
INLINE void contract_block(const contraction *c, const lanes *weights, rg_column *out,
                           size_t out_stride, size_t first, const int outputs, const int columns) {
  const modulus m = vector_modulus(c->modulus);
  const size_t lane = (int)LANES == (int)RG_TILE ? 0 : (size_t)c->lane;
  lanes sums[MAX_SUMS];
#pragma GCC unroll 24
  for (int s = 0; s < outputs * columns; s++)
    sums[s] = zero();
  for (size_t i = 0; i < (size_t)c->terms; i++, weights += outputs) {
    const uint32_t *in = c->in[i][first] + lane;
    __asm__("" : "+r"(in)); /* one base register, with constant displacements */
    lanes weight[MAX_OUTPUTS];
#pragma GCC unroll 4
    for (int o = 0; o < outputs; o++)
      weight[o] = in_register(weights[o]);
#pragma GCC unroll 24
    for (int j = 0; j < columns; j++) {
      const uint32_t *column = in + (size_t)j * RG_TILE;
#pragma GCC unroll 4
      for (int o = 0; o < outputs; o++)
        sums[o * columns + j] = madd_loaded(sums[o * columns + j], weight[o], column);
    }
  }
#pragma GCC unroll 4
  for (int o = 0; o < outputs; o++) {
    uint32_t *to = out[(size_t)o * out_stride + first] + lane;
    __asm__("" : "+r"(to));
#pragma GCC unroll 24
    for (int j = 0; j < columns; j++)
      store(m, to + (size_t)j * RG_TILE, reduce(m, sums[o * columns + j]));
  }
}

/* How many to take next of those that are left, without leaving a thin block for the end. */
INLINE int next_share(int left, int most) {
  return left <= most ? left : left < 2 * most ? left / 2 : most;
}

/* Has a copy of the loop for each number of columns, so that the sums stay in registers. Returns
 * the multiply-adds done for each row. */
INLINE uint64_t contract_outputs(const contraction *c, const lanes *weights, rg_column *out,
                                 size_t out_stride, const int outputs) {
  for (int first = 0, columns = 0; first < c->columns; first += columns) {
    columns = next_share(c->columns - first, MAX_SUMS / outputs);
#pragma GCC unroll 24
    for (int size = 1; size <= MAX_SUMS / outputs; size++)
      if (columns == size)
        contract_block(c, weights, out, out_stride, (size_t)first, outputs, size);
  }
  return (uint64_t)outputs * (uint64_t)c->terms * (uint64_t)c->columns;
}

static uint64_t contract(const contraction *c, const lanes *weights, rg_column *out) {
  return contract_outputs(c, weights, out, 0, 1);
}

#endif
