/* rg_walk, rg_walk_both and rg_close, for any instruction set: see contract.h. */
#ifndef RG_WALK_H
#define RG_WALK_H

#include "extend.h"
#include "walk_weights.h"

#include <assert.h>

typedef struct {
  weight_tables weights; /* first, since walk_weights.h finds it at rg_pass.step */
  node_table node, binomial[2];
  bool has_partner;
  rg_column *whole; /* receives the integral against the whole row, or is null */
} walk_tables;
_Static_assert(sizeof(walk_tables) <= RG_TABLE_BYTES, "the tables must fit");

/* The sums below are under RG_MAX_NODES + 2 primes. The prime is so near 2^26 that a sum's top
 * bits are its quotient, or one short of it. */
_Static_assert((RG_MAX_NODES + 2LL) * RG_PRIME_CEILING < 1LL << 32, "the sum overflows");
_Static_assert((1 << RG_PRIME_BITS) + (RG_MAX_NODES + 1) * ((1 << RG_PRIME_BITS) - RG_PRIME_FLOOR) <
                   2 * RG_PRIME_FLOOR,
               "one subtraction must finish the reduction");

INLINE uint32_t reduce_small(uint32_t sum, uint32_t prime) {
  return rg_canonical(sum - (sum >> RG_PRIME_BITS) * prime, prime);
}

/* The loops over lanes below are vectorised only if they are not unrolled first. */

/* out = base + (node - y) part, as polynomials in y; `out` is the longer by one. */
static void add_times_gap(rg_column *restrict out, const rg_column *restrict base,
                          const rg_column *restrict part, const uint32_t *restrict node,
                          int columns, uint32_t prime) {
  rg_column carried = {0};
  for (int j = 0; j < columns; j++) {
#pragma GCC unroll 1
    for (int lane = 0; lane < RG_TILE; lane++) {
      out[j][lane] =
          reduce_small(base[j][lane] + node[lane] * part[j][lane] + carried[lane], prime);
      carried[lane] = prime - part[j][lane];
    }
  }
  for (int lane = 0; lane < RG_TILE; lane++)
    out[columns][lane] = rg_canonical(carried[lane], prime);
}

/* out = base - (1 - node y) part, as polynomials in y; `part` is the shorter by one. */
static void subtract_times_factor(rg_column *restrict out, const rg_column *restrict base,
                                  const rg_column *restrict part, const uint32_t *restrict node,
                                  int columns, uint32_t prime) {
  rg_column carried = {0};
  for (int j = 0; j < columns; j++) {
#pragma GCC unroll 1
    for (int lane = 0; lane < RG_TILE; lane++) {
      out[j][lane] = reduce_small(base[j][lane] + prime - part[j][lane] + carried[lane], prime);
      carried[lane] = node[lane] * part[j][lane];
    }
  }
#pragma GCC unroll 1
  for (int lane = 0; lane < RG_TILE; lane++)
    out[columns][lane] = reduce_small(base[columns][lane] + carried[lane], prime);
}

/* For rg_walk_both: takes the second input's integrand from the first one's, node by node, so that
 * one walk does for both. The second lacks the last node, and is extended to it. */
static uint64_t subtract_second_input(const rg_pass *pass, const rg_cell *cell, lead_values *values,
                                      rg_column *differences) {
  const walk_tables *step = pass->step;
  const montgomery *m = &step->weights.modulus;
  const int columns = cell->columns - 1;
  lead_values second;
  ALIGNED rg_column at_last_node[RG_MAX_NODES];
  lanes weights[RG_MAX_NODES];
  uint64_t work = 0;
  gather_lead(pass, cell, 1, (size_t)columns, &second);
  for (int lane = 0; lane < RG_TILE; lane += LANES) {
    contraction c = {m, second.at, pass->free - 1, columns, lane};
    load_signed(weights, step->binomial, cell, &c);
    work = contract(&c, weights, at_last_node);
  }
  second.at[pass->free - 1] = (const rg_column *)at_last_node;
  for (int i = 0; i < pass->free; i++, differences += cell->columns) {
    subtract_times_factor(differences, values->at[i], second.at[i],
                          at_node(&step->node, cell, cell->group->free[i]), columns,
                          m->field.prime);
    values->at[i] = (const rg_column *)differences;
  }
  return work;
}

/* One output for each member as the new lead. */
static uint64_t walk_to_members(const rg_pass *pass, const rg_cell *cell, const contraction *c,
                                const lanes *integrals, rg_column *out, size_t out_stride) {
  weight_terms terms;
  lanes weights[RG_MAX_NODES * MAX_OUTPUTS];
  uint64_t work = cell->first == 0 ? (uint64_t)pass->bulk * (uint64_t)c->terms : 0; /* weights */
  prepare_weight_terms(pass, cell, c->lane, integrals, &terms);
  for (int first = 0, leads = 0; first < pass->bulk; first += leads) {
    leads = next_share(pass->bulk - first, MAX_OUTPUTS);
    for (int o = first; o < first + leads; o++) {
      prefetch_inputs(pass, cell, c->lane / LANES * pass->bulk + o, RG_TILE / LANES * pass->bulk);
      if (c->lane == 0)
        prefetch_output(pass, cell, (size_t)o);
    }
#pragma GCC unroll 4
    for (int size = 1; size <= MAX_OUTPUTS; size++)
      if (leads == size) {
        rg_column *to = out + (size_t)first * out_stride;
        lead_weights(pass, cell, c->lane, &terms, first, weights, size);
        work += size == 1 ? contract(c, weights, to)
                          : contract_outputs(c, weights, to, out_stride, size);
      }
  }
  return work;
}

static uint64_t walk_cell(const rg_pass *pass, const rg_cell *cell) {
  const walk_tables *step = pass->step;
  const size_t columns = (size_t)cell->columns;
  lead_values values;
  ALIGNED rg_column parts[RG_MAX_NODES * RG_MAX_NODES];
  ALIGNED rg_column own_whole[RG_MAX_NODES];
  rg_column *whole = step->has_partner     ? own_whole
                     : step->whole != NULL ? step->whole + cell->tile * pass->columns + cell->first
                                           : NULL;
  if (!pass->out->marked)
    prefetch_inputs(pass, cell, 0, 1);
  gather_lead(pass, cell, 0, columns, &values);
  uint64_t first_work =
      pass->input_count == 2 ? subtract_second_input(pass, cell, &values, parts) : 0;
  uint64_t work = 0;
  for (int lane = 0; lane < RG_TILE; lane += LANES) {
    contraction c = {&step->weights.modulus, values.at, pass->free, cell->columns, lane};
    lanes integrals[RG_MAX_NODES];
    lanes weights[RG_MAX_NODES];
    node_integrals(pass, cell, lane, integrals);
    work = first_work;
    if (whole != NULL) {
      whole_row_weights(pass, cell, &c, integrals, weights);
      work += contract(&c, weights, whole);
    }
    if (step->has_partner)
      work += walk_to_members(pass, cell, &c, integrals, parts, columns);
    else if (pass->out->marked)
      work += walk_to_members(pass, cell, &c, integrals, cell->out, cell->out_stride);
  }
  for (size_t o = 0; step->has_partner && o < (size_t)pass->bulk; o++)
    add_times_gap(cell->out + o * cell->out_stride, (const rg_column *)whole,
                  (const rg_column *)parts + o * columns,
                  at_node(&step->node, cell, cell->group->member[o]), cell->columns,
                  pass->run->field.prime);
  return work;
}

/* `whole` and `subtracted` may be null. */
static void integrate_lead(rg_run *run, rg_ref out, rg_ref whole, rg_ref in, rg_ref subtracted,
                           int power, int fixed, int scale) {
  walk_tables *step = run->tables;
  rg_pass pass = rg_pass_over(run, out, in, out->nodes, out->bulk);
  rg_pass_read(&pass, in);
  step->has_partner = out->block > in->block;
  step->whole = whole != NULL ? (rg_column *)rg_values(run, whole) : NULL;
  assert(out->bulk > 0 && (out->block < RG_MAX_NODES || !(step->has_partner || subtracted)));
  int y = step->has_partner ? PARTNER : whole != NULL ? in->nodes : 0;
  tabulate_weights(&step->weights, &pass, power, fixed, y, scale);
  uint32_t identity[RG_MAX_NODES];
  for (int node = 0; node < RG_MAX_NODES; node++)
    identity[node] = (uint32_t)node;
  if (step->has_partner || subtracted != NULL)
    tabulate(&step->node, &pass, identity);
  if (subtracted != NULL) {
    rg_pass_read(&pass, subtracted);
    tabulate_binomials(step->binomial, &pass, &step->weights.modulus, subtracted->nodes);
  }
  pass.enter_group = take_high_nodes;
  pass.compute = walk_cell;
  pass.step = step;
  rg_pass_run(&pass);
}

static void step_walk(rg_run *run, rg_ref out, rg_ref in, int power, int fixed, int scale) {
  integrate_lead(run, out, NULL, in, NULL, power, fixed, scale);
}

static void step_walk_both(rg_run *run, rg_ref out, rg_ref fresh, rg_ref in, int power, int fixed,
                           int scale) {
  integrate_lead(run, out, NULL, fresh, in, power, fixed, scale);
}

static void step_close(rg_run *run, rg_ref out, rg_ref scratch, rg_ref in, int power, int fixed) {
  integrate_lead(run, scratch != NULL ? scratch : out, out, in, NULL, power, fixed, 1);
  if (scratch != NULL)
    fill_new_rows(run, out, scratch);
}

#endif
