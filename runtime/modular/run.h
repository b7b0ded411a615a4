/* The state of one kernel running modulo one prime. */
#ifndef RG_MODULAR_RUN_H
#define RG_MODULAR_RUN_H

#include "field.h"
#include "runtime/interface/elimination.h"
#include "runtime/modular/rows/layout.h"
#include "transfer/courier.h"

#include <stdatomic.h>

enum {
  RG_MAX_DEGREE = 1000, /* of the integrand in one variable; 1024 products fit in 62 bits */
  RG_TABLE_BYTES = 1 << 20,
};

struct rg_run {
  rg_field field;
  uint32_t *arena;
  void *tables; /* RG_TABLE_BYTES for the current step, or for all those of a forest */
  uint32_t *results;
  void *context;
  atomic_int threads;         /* that share each step; grows as other primes run out */
  atomic_uint_fast64_t *work; /* multiply-adds done, over all primes */
  const atomic_bool *cancelled;
  rg_courier *const *couriers; /* by route */
  int inverses_known;
  uint32_t inverses[RG_MAX_NODES * RG_MAX_NODES + 1];
};

static inline uint32_t *rg_values(const rg_run *run, rg_ref message) {
  return run->arena + message->offset;
}

static inline void rg_count_work(const rg_run *run, uint64_t multiply_adds) {
  atomic_fetch_add_explicit(run->work, multiply_adds, memory_order_relaxed);
}

void rg_set_prime(rg_run *run, uint32_t prime);

/* For 0 < |value| <= RG_MAX_NODES^2. */
uint32_t rg_inverse(rg_run *run, int value);

/* moments[b] = integral of x^(power + b) (1 - x)^fixed, for b < count. */
void rg_plain_moments(rg_run *run, uint32_t *moments, int count, int power, int fixed);

/* Steps that the compiler vectorises well enough for all instruction sets to share them. */
__typeof__(rg_start) rg_modular_start;
__typeof__(rg_integrate) rg_modular_integrate_block; /* for a message without a bulk */
__typeof__(rg_absorb) rg_modular_absorb;
__typeof__(rg_product) rg_modular_product;
__typeof__(rg_add_shifted) rg_modular_add_shifted;
__typeof__(rg_result) rg_modular_result;
__typeof__(rg_release) rg_modular_release;

#endif
