/* The constants that steps need modulo the current prime. */
#include "run.h"

#include <assert.h>
#include <stdlib.h>

_Static_assert(RG_MAX_DEGREE + 1 <= RG_MAX_NODES * RG_MAX_NODES, "moments need these inverses");

void rg_set_prime(rg_run *run, uint32_t prime) {
  assert(prime > RG_PRIME_FLOOR && prime < RG_PRIME_CEILING);
  run->field = rg_field_of(prime);
  run->inverses[1] = 1;
  run->inverses_known = 1;
}

uint32_t rg_inverse(rg_run *run, int value) {
  uint32_t prime = run->field.prime;
  int size = abs(value);
  assert(size > 0 && size <= RG_MAX_NODES * RG_MAX_NODES);
  while (run->inverses_known < size) {
    uint32_t next = (uint32_t)++run->inverses_known;
    run->inverses[next] = rg_mul(run->field, prime - prime / next, run->inverses[prime % next]);
  }
  return value > 0 ? run->inverses[size] : prime - run->inverses[size];
}

void rg_plain_moments(rg_run *run, uint32_t *moments, int count, int power, int fixed) {
  /* Euler's beta integral, one exponent of x after another. */
  uint32_t moment = rg_inverse(run, fixed + 1);
  for (int exponent = 0; exponent < power + count; exponent++) {
    if (exponent > 0)
      moment =
          rg_mul(run->field, (int64_t)moment * exponent, rg_inverse(run, exponent + fixed + 1));
    if (exponent >= power)
      moments[exponent - power] = moment;
  }
}
