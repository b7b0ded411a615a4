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
  modulus m = vector_modulus(&field);
  uint64_t constants[RG_TILE] = {prepare_constant(prime, constant)};
  lanes left = negated ? sub(zero(), exactly(a)) : exactly(a);
  lanes right = negated ? sub(zero(), exactly(b)) : exactly(b);
  return first_lane(times_difference(m, minuend(m, left), right, constants));
}

static visit self;

visit_sums probe_visit(uint32_t prime, int columns, int k, uint32_t value) {
  static rg_forest_constants constants;
  static ALIGNED rg_column target[RG_MAX_STRANDS];
  const int strands = RG_VISITS * columns;
  const uint32_t all = UINT32_MAX >> (RG_MAX_STRANDS - strands);
  const rg_tile_pattern p = {columns, .b = all, .keeps = all, .matrix = all, .attaches = all};
  montgomery field = montgomery_of(rg_field_of(prime));
  modulus m = vector_modulus(&field);
  constants.weights[0][0][0] = prepare_constant(prime, prime - 1);
  constants.b_scale[0][0] = prime - 1;
  self.matrix.constants = &constants;
  self.matrix.tile.k = k;
  self.matrix.tile.s = RG_MAX_SLOTS - k;
  for (int i = 0; i < RG_MAX_SLOTS; i++) {
    input *in = input_at(&self.matrix, i, strands);
    self.matrix.tile.target[i] = target;
    in->row = constants.weights[0][0];
    in->output_integrals = self.matrix.output_integrals[0];
    in->integral = minuend(m, exactly(1));
    for (int strand = 0; strand < strands; strand++)
      in->value[strand] = self.own[strand][i % OWN_INPUTS] = self.start[strand] = exactly(value);
    for (int a = 0; a < OWN_INPUTS; a++)
      output_at(&self.matrix, FIRST_MEMBER + i, strands)->weight[a] = exactly(prime - 1);
  }
  find_sums(&self.matrix, &field, 0, p);
  add_up_members(&self, m, exactly(0), p);
  write_outputs(&self, m, 0, p);
  int last = strands - RG_VISITS;
  return (visit_sums){target[last][0], first_lane(total_of(&self, p)->sum[last])};
}

uint32_t probe_start(uint32_t prime, uint32_t finding) {
  const uint32_t all = UINT32_MAX;
  const rg_tile_pattern p = {RG_MAX_COLUMNS,  .a = all,     .matrix = all,
                             .attaches = all, .pairs = all, .constants = all};
  montgomery field = montgomery_of(rg_field_of(prime));
  static uint32_t weights[RG_FINDINGS * RG_MAX_COLUMNS + 1];
  lanes found[RG_FINDINGS * RG_MAX_COLUMNS];
  for (int i = 0; i < rg_start_weights(RG_MAX_COLUMNS); i++) {
    weights[i] = prime - 1;
    found[i % (RG_FINDINGS * RG_MAX_COLUMNS)] = exactly(finding);
  }
  self.start_weights = weights;
  self.ones[0][0] = finding;
  return first_lane(start_of(&self, vector_modulus(&field), found, 0, 0, 0, p));
}
