/* Assembles the rg_isa named ISA out of an instruction set's primitives: see contract.h. */
#ifndef RG_ASSEMBLE_H
#define RG_ASSEMBLE_H

#include "extend.h"
#include "forest/steps.h"
#include "frontier.h"
#include "integrate.h"
#include "pull.h"
#include "runtime/modular/isa.h"
#include "walk.h"

/* Nothing but independent multiply-adds, on registers: the rate that no step can beat. */
static uint64_t multiply_add_burst(uint64_t rounds) {
  enum { CHAINS = 12 };
  lanes sums[CHAINS];
  lanes left = splat(RG_PRIME_FLOOR);
  lanes right = splat(RG_PRIME_CEILING);
  for (int i = 0; i < CHAINS; i++)
    sums[i] = zero();
  for (uint64_t round = 0; round < rounds; round++)
#pragma GCC unroll 12
    for (int i = 0; i < CHAINS; i++) {
      left = in_register(left);
      sums[i] = in_register(madd(sums[i], left, right));
    }
  return rounds * CHAINS * LANES;
}

const rg_isa ISA = {
    .name = ISA_NAME,
    .steps = {.start = rg_modular_start,
              .pull = step_pull,
              .extend = step_extend,
              .walk = step_walk,
              .walk_both = step_walk_both,
              .close = step_close,
              .integrate = step_integrate,
              .absorb = rg_modular_absorb,
              .product = rg_modular_product,
              .add_shifted = rg_modular_add_shifted,
              .forest_start = step_forest_start,
              .visit = step_visit,
              .moments = step_moments,
              .edge = step_edge,
              .join = step_join,
              .put = rg_modular_put,
              .get = rg_modular_get,
              .wait = rg_modular_wait,
              .result = rg_modular_result,
              .release = rg_modular_release},
    .burst = multiply_add_burst,
};

#endif
