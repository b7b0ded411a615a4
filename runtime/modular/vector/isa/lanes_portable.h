/* The primitives of contract.h in plain C: one row at a time. */
#ifndef RG_LANES_PORTABLE_H
#define RG_LANES_PORTABLE_H

#include "runtime/modular/field.h"
#include "runtime/modular/rows/layout.h"

enum { LANES = 1, RADIX_BITS = 32, MAX_SUMS = 6, MAX_OUTPUTS = 2 };

typedef uint64_t lanes;
typedef struct {
  uint32_t prime, negated_inverse;
} modulus;

static inline lanes zero(void) {
  return 0;
}

static inline lanes splat(uint32_t value) {
  return value;
}

static inline lanes splat_lane(const lanes *from, size_t index) {
  return from[index];
}

static inline modulus modulus_of(uint32_t prime, uint64_t negated_inverse) {
  return (modulus){prime, (uint32_t)negated_inverse};
}

static inline lanes in_register(lanes value) {
  __asm__ volatile("" : "+r"(value));
  return value;
}

static inline lanes load(const uint32_t *from) {
  return *from;
}

static inline void store(modulus m, uint32_t *to, lanes value) {
  *to = rg_canonical((uint32_t)value, m.prime);
}

static inline lanes add(lanes a, lanes b) {
  return a + b;
}

static inline lanes sub(lanes a, lanes b) {
  return a - b;
}

static inline lanes mul(lanes a, lanes b) {
  return a * b;
}

static inline lanes madd(lanes sum, lanes a, lanes b) {
  return sum + a * b;
}

static inline lanes madd_loaded(lanes sum, lanes a, const uint32_t *from) {
  return madd(sum, a, load(from));
}

static inline lanes reduce(modulus m, lanes sum) {
  uint32_t multiple = (uint32_t)sum * m.negated_inverse;
  return madd(sum, multiple, m.prime) >> RADIX_BITS;
}

static inline lanes prime_of(modulus m) {
  return m.prime;
}

static inline lanes lowered(modulus m, lanes value) {
  return rg_canonical((uint32_t)value, m.prime);
}

static inline void store_two(modulus m, uint32_t *to, lanes a, lanes b) {
  store(m, to, reduce(m, a));
  store(m, to + RG_TILE, reduce(m, b));
}

static inline lanes load_turned(const uint32_t *column, int turn) {
  return column[(unsigned)turn % RG_TILE];
}

static inline uint64_t prepare_constant(uint32_t prime, uint32_t constant) {
  return ((uint64_t)constant << RADIX_BITS) % prime;
}

static inline lanes minuend(modulus m, lanes a) {
  return a + 2ULL * m.prime;
}

static inline lanes times_difference(modulus m, lanes a, lanes b, const uint64_t *constants) {
  return reduce(m, (a - b) * *constants);
}

static inline void pick_lanes(uint32_t *to, const uint32_t *const *from, size_t offset,
                              const rg_source *sources, int count) {
  for (int s = 0; s < count; s++)
    for (int lane = 0; lane < RG_TILE; lane++)
      if (sources[s].lanes[lane] < 0)
        to[lane] = from[s][offset + (size_t)(sources[s].lanes[lane] & (RG_TILE - 1))];
}

#endif
