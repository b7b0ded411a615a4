/* From residues to a proven fraction. */
#ifndef RG_REMAINDER_H
#define RG_REMAINDER_H

#include <gmp.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { RG_PRIME_SETS = 7, RG_MAX_PRIMES = 6000 };

/* The first primes of a set, largest first, whose product exceeds `bound`, and then a spare one.
 * Sets are disjoint. Unless `square` is null, only primes at which it is a nonzero square count.
 * Returns how many, or 0 if that is more than RG_MAX_PRIMES or than the set has.
 * Checkpoints and shards rely on this sequence: it must never change. */
size_t rg_choose_primes(const mpz_t bound, int set, mpz_srcptr square, uint32_t *primes);

/* Finds the value in [0, 1] whose denominator divides `bound` and that has these residues.
 * Returns false if there is none, which the spare prime makes all but certain after any fault. */
bool rg_reconstruct(mpq_t value, const mpz_t bound, const uint32_t *primes,
                    const uint32_t *residues, size_t count);

#endif
