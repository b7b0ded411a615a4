#include "overflow_probes.h"

#include LANES_HEADER

#include "runtime/modular/vector/forest/visit.h"

static uint32_t first_lane(lanes value) {
  uint32_t lane = 0;
  memcpy(&lane, &value, sizeof lane);
  return lane;
}

/* A splat may fill the upper half of a lane, which a result of reduce does not. */
static lanes exactly(uint32_t value) {
  return mul(splat(value), splat(1));
}

uint32_t probe_largest_integral(uint32_t prime) {
  return prime + (uint32_t)((3ULL * prime * prime) >> RADIX_BITS) + 1;
}

uint32_t probe_difference(uint32_t prime, uint32_t a, uint32_t b, uint32_t constant, int negated) {
  montgomery field = montgomery_of(rg_field_of(prime));
  uint64_t constants[RG_TILE] = {prepare_constant(prime, constant)};
  lanes left = negated ? sub(zero(), exactly(a)) : exactly(a);
  lanes right = negated ? sub(zero(), exactly(b)) : exactly(b);
  return first_lane(times_difference(vector_modulus(&field), left, right, constants));
}

visit_sums probe_visit(uint32_t prime, int k, uint32_t value) {
  static rg_forest_constants constants;
  static visit self;
  static ALIGNED rg_pairs target;
  montgomery field = montgomery_of(rg_field_of(prime));
  modulus m = vector_modulus(&field);
  constants.weights[0][0][0] = prepare_constant(prime, prime - 1);
  constants.from_c[0][0] = prime - 1;
  self.constants = &constants;
  self.pairs.k = k;
  self.pairs.s = RG_MAX_SLOTS - k;
  for (int i = 0; i < RG_MAX_SLOTS; i++) {
    self.pairs.target[i] = &target;
    self.inputs[i] = (input){.output_integrals = self.output_integrals[0], .integral = exactly(1)};
    for (int column = 0; column < RG_PAIR_COLUMNS; column++)
      self.inputs[i].value[column] = self.own[i % OWN_INPUTS][column] = exactly(value);
    for (int a = 0; a < OWN_INPUTS; a++)
      self.outputs[FIRST_MEMBER + i].weight[a] = exactly(prime - 1);
    self.c[i % RG_VISITS] = exactly(value);
  }
  apply_matrix(&self, &field, 0);
  add_up_members(&self, m, exactly(0));
  write_outputs(&self, m, 0);
  return (visit_sums){target[B][0], first_lane(self.members.sum[A])};
}
