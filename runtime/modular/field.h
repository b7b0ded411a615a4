/* Scalar arithmetic modulo one prime. */
#ifndef RG_FIELD_H
#define RG_FIELD_H

#include <stdint.h>

/* Primes lie just under 2^26. A product of two residues then fits the 52 bits of one IFMA
 * instruction, even if each exceeds the prime by a little, and a residue takes four bytes. */
enum {
  RG_PRIME_BITS = 26,
  RG_PRIME_CEILING = (1 << RG_PRIME_BITS) - (1 << 10),
  RG_PRIME_FLOOR = (1 << RG_PRIME_BITS) - (1 << 20),
};

typedef struct {
  uint32_t prime;
  double reciprocal;
} rg_field;

static inline rg_field rg_field_of(uint32_t prime) {
  return (rg_field){prime, 1.0 / prime};
}

/* For value < 2 prime. */
static inline uint32_t rg_canonical(uint32_t value, uint32_t prime) {
  uint32_t lowered = value - prime;
  return lowered < value ? lowered : value;
}

/* For |value| < 2^62, where the rounded quotient is off by at most one. */
static inline uint32_t rg_mod(rg_field field, int64_t value) {
  int64_t prime = field.prime;
  int64_t rest = value - (int64_t)((double)value * field.reciprocal) * prime;
  rest += rest < 0 ? prime : 0;
  rest += rest < 0 ? prime : 0;
  return rg_canonical((uint32_t)rest, field.prime);
}

static inline uint32_t rg_mul(rg_field field, int64_t left, int64_t right) {
  return rg_mod(field, left * right);
}

uint32_t rg_power(rg_field field, uint32_t base, uint32_t exponent);

/* One of the two; there must be one. */
uint32_t rg_square_root(rg_field field, uint32_t square);

#endif
