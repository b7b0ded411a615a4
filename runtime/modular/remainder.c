/* From residues to a proven fraction. */
#include "remainder.h"

#include "field.h"

enum { SET_WIDTH = 1 << 17 }; /* holds over 7000 primes */
_Static_assert(RG_PRIME_CEILING - RG_PRIME_SETS * SET_WIDTH > RG_PRIME_FLOOR, "sets must fit");

/* Miller and Rabin. No odd composite below 3,215,031,751 passes for 2, 3, 5 and 7 (Pomerance,
 * Selfridge and Wagstaff, 1980). */
static bool is_prime(uint32_t odd) {
  static const uint32_t bases[] = {2, 3, 5, 7};
  rg_field field = rg_field_of(odd);
  int twos = __builtin_ctz(odd - 1);
  for (size_t i = 0; i < sizeof bases / sizeof *bases; i++) {
    uint32_t power = rg_power(field, bases[i], odd >> twos);
    bool passes = power == 1;
    for (int squarings = 0; squarings < twos; squarings++, power = rg_mul(field, power, power))
      passes |= power == odd - 1;
    if (!passes)
      return false;
  }
  return true;
}

static uint32_t previous_prime(uint32_t above) {
  uint32_t candidate = (above - 2) | 1U;
  while (!is_prime(candidate))
    candidate -= 2;
  return candidate;
}

size_t rg_choose_primes(const mpz_t bound, int set, mpz_srcptr square, uint32_t *primes) {
  uint32_t prime = (uint32_t)(RG_PRIME_CEILING - set * SET_WIDTH);
  uint32_t next_set = prime - SET_WIDTH;
  size_t count = 0;
  bool enough = false;
  mpz_t product;
  mpz_init_set_ui(product, 1);
  while (!enough && count < RG_MAX_PRIMES && (prime = previous_prime(prime)) > next_set)
    if (square == NULL || mpz_kronecker_ui(square, prime) == 1) {
      enough = mpz_cmp(product, bound) > 0; /* then this one is the spare */
      mpz_mul_ui(product, product, prime);
      primes[count++] = prime;
    }
  mpz_clear(product);
  return enough ? count : 0;
}

bool rg_reconstruct(mpq_t value, const mpz_t bound, const uint32_t *primes,
                    const uint32_t *residues, size_t count) {
  mpz_ptr numerator = mpq_numref(value);
  mpz_t product;
  mpz_init_set_ui(product, 1);
  mpz_set_ui(numerator, 0);
  bool has_spare = false;
  for (size_t i = 0; i < count; i++) {
    rg_field field = rg_field_of(primes[i]);
    int64_t wanted = rg_mul(field, residues[i], (int64_t)mpz_fdiv_ui(bound, primes[i]));
    int64_t missing = wanted - (int64_t)mpz_fdiv_ui(numerator, primes[i]);
    uint32_t inverse = rg_power(field, (uint32_t)mpz_fdiv_ui(product, primes[i]), primes[i] - 2);
    has_spare = mpz_cmp(product, bound) > 0;
    mpz_addmul_ui(numerator, product, rg_mul(field, missing, inverse));
    mpz_mul_ui(product, product, primes[i]);
  }
  /* Had the spare prime disagreed, it would have added a multiple of the others' product. */
  bool in_range = mpz_cmp(numerator, bound) <= 0;
  mpz_set(mpq_denref(value), bound);
  mpq_canonicalize(value);
  mpz_clear(product);
  return has_spare && in_range;
}
