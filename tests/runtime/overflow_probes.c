#include "overflow_probes.h"

#include LANES_HEADER

#include "runtime/modular/vector/walk.h"

static void fill(rg_column column, uint32_t value) {
  for (int lane = 0; lane < RG_TILE; lane++)
    column[lane] = value;
}

uint32_t probe_radix(uint32_t prime) {
  return montgomery_of(rg_field_of(prime)).radix;
}

/* What `reduce` may give for the largest product that makes a weight: 4 primes times one. */
uint32_t probe_largest_weight(uint32_t prime) {
  return prime + (uint32_t)((4ULL * prime * prime) >> RADIX_BITS) + 1;
}

uint32_t probe_contract(uint32_t prime, uint32_t weight, uint32_t value, int terms) {
  montgomery m = montgomery_of(rg_field_of(prime));
  rg_column column;
  rg_column out;
  const rg_column *in[RG_MAX_NODES + 1];
  lanes weights[RG_MAX_NODES + 1];
  fill(column, value);
  for (int i = 0; i <= RG_MAX_NODES; i++) {
    in[i] = (const rg_column *)&column;
    weights[i] = splat(weight);
  }
  contract(&(contraction){&m, in, terms, 1, 0}, weights, &out);
  return out[0];
}

static uint32_t probe(__typeof__(add_times_gap) product, uint32_t prime, uint32_t base,
                      uint32_t part0, uint32_t part1, uint32_t node) {
  rg_column bases[3] = {{base}, {base}, {base}};
  rg_column parts[2] = {{part0}, {part1}};
  rg_column nodes = {node};
  rg_column out[3];
  product(out, (const rg_column *)bases, (const rg_column *)parts, nodes, 2, prime);
  return out[1][0];
}

uint32_t probe_gap(uint32_t prime, uint32_t base, uint32_t part0, uint32_t part1, uint32_t node) {
  return probe(add_times_gap, prime, base, part0, part1, node);
}

uint32_t probe_factor(uint32_t prime, uint32_t base, uint32_t part0, uint32_t part1,
                      uint32_t node) {
  return probe(subtract_times_factor, prime, base, part0, part1, node);
}
