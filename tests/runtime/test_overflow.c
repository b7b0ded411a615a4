/* Accumulators hold at the largest sizes and operands allowed. Built for each instruction set. */
#include "overflow_probes.h"
#include "runtime/modular/forest/cube.h"
#include "runtime/modular/isa.h"
#include "runtime/modular/remainder.h"
#include "runtime/modular/run.h"

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

enum { SKIPPED = 77, ROUNDS = 20000 };

static uint32_t extreme_primes[2];

static uint32_t near_top(uint32_t top, uint32_t *random) {
  *random = *random * 1664525 + 1013904223;
  return top - (*random >> 20) * (*random >> 19 & 1U);
}

static void longest_sums_of_largest_products(void **state) {
  (void)state;
  uint32_t random = 1;
  for (int round = 0; round < ROUNDS; round++) {
    uint64_t prime = extreme_primes[round % 2];
    uint32_t weight = near_top(probe_largest_weight(prime), &random);
    uint32_t value = near_top(prime - 1, &random);
    uint64_t sum = probe_contract(prime, weight, value, RG_MAX_NODES + 1);
    assert_in_range(sum, 0, prime - 1);
    assert_int_equal(sum * probe_radix(prime) % prime,
                     (RG_MAX_NODES + 1ULL) * weight * value % prime);
  }
}

static void linear_factors_at_the_highest_node(void **state) {
  (void)state;
  uint32_t random = 2;
  for (int round = 0; round < ROUNDS; round++) {
    uint64_t prime = extreme_primes[round % 2];
    uint64_t node = RG_MAX_NODES - 1;
    uint64_t base = near_top(prime - 1, &random);
    uint64_t large = near_top(prime - 1, &random);
    uint64_t small = prime - near_top(prime, &random);
    assert_int_equal(probe_gap(prime, base, small, large, node),
                     (base + node * large + prime - small) % prime);
    assert_int_equal(probe_factor(prime, base, large, small, node),
                     (base + node * large + prime - small) % prime);
  }
}

static void scalar_sums_at_the_highest_degree(void **state) {
  (void)state;
  uint32_t random = 3;
  for (int round = 0; round < ROUNDS; round++) {
    int64_t prime = extreme_primes[round % 2];
    int64_t sum =
        (RG_MAX_DEGREE + 1LL) * near_top(prime, &random) * near_top(prime, &random) + round % 3 - 1;
    assert_int_equal(rg_mod(rg_field_of(prime), sum), sum % prime);
    assert_int_equal(rg_mod(rg_field_of(prime), -sum), (prime - sum % prime) % prime);
  }
}

static void forest_weights_from_the_widest_differences(void **state) {
  (void)state;
  uint32_t random = 4;
  for (int round = 0; round < 10 * ROUNDS; round++) {
    uint64_t prime = extreme_primes[round % 2];
    uint32_t high = near_top(probe_largest_integral(prime), &random);
    uint32_t low = prime - near_top(prime, &random);
    uint64_t constant = random % prime;
    int swapped = round >> 1 & 1;
    int negated = round >> 2 & 1;
    uint64_t weight =
        probe_difference(prime, swapped ? low : high, swapped ? high : low, constant, negated);
    uint64_t product = (high - low) * constant % prime;
    assert_in_range(weight, 0, probe_largest_weight(prime));
    assert_int_equal(weight % prime, (swapped != negated ? prime - product : product) % prime);
  }
}

static void forest_sums_at_the_most_nodes(void **state) {
  (void)state;
  for (int i = 0; i < 2 * RG_MAX_COLUMNS; i++)
    for (uint64_t k = 0; k < RG_MAX_SLOTS; k++) {
      uint64_t prime = extreme_primes[i % 2];
      uint64_t value = (1 << RG_PRIME_BITS) - 1;
      visit_sums found = probe_visit(prime, i / 2 + 1, (int)k, value);
      assert_in_range(found.output, 0, value);
      assert_int_equal(((uint64_t)found.output * probe_radix(prime) + (k + 3) * value) % prime, 0);
      assert_int_equal(
          ((uint64_t)found.total * probe_radix(prime) + k * (RG_MAX_SLOTS - k) * value) % prime, 0);
    }
}

static void starts_with_the_most_terms(void **state) {
  (void)state;
  uint32_t random = 5;
  for (int round = 0; round < ROUNDS; round++) {
    uint64_t prime = extreme_primes[round % 2];
    uint64_t finding = near_top(probe_largest_weight(prime), &random);
    uint64_t start = probe_start(prime, finding);
    assert_in_range(start, 0, prime - 1);
    assert_int_equal(
        (start * probe_radix(prime) + rg_start_weights(RG_MAX_COLUMNS) * finding) % prime, 0);
  }
}

static int find_extreme_primes(void **state) {
  (void)state;
  static uint32_t primes[RG_MAX_PRIMES];
  mpz_t bound;
  mpz_init_set_ui(bound, 1);
  rg_choose_primes(bound, 0, NULL, primes);
  extreme_primes[0] = primes[0];
  mpz_mul_2exp(bound, bound, (RG_MAX_PRIMES - 10UL) * RG_PRIME_BITS);
  size_t count = rg_choose_primes(bound, RG_PRIME_SETS - 1, NULL, primes);
  mpz_clear(bound);
  if (count == 0)
    return 1;
  extreme_primes[1] = primes[count - 1];
  return 0;
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(longest_sums_of_largest_products),
                                     cmocka_unit_test(linear_factors_at_the_highest_node),
                                     cmocka_unit_test(forest_weights_from_the_widest_differences),
                                     cmocka_unit_test(forest_sums_at_the_most_nodes),
                                     cmocka_unit_test(starts_with_the_most_terms),
                                     cmocka_unit_test(scalar_sums_at_the_highest_degree)};
  for (int i = 0; rg_available_isa(i) != NULL; i++)
    if (strcmp(rg_available_isa(i)->name, ISA_NAME) == 0)
      return cmocka_run_group_tests(tests, find_extreme_primes, NULL);
  return SKIPPED;
}
