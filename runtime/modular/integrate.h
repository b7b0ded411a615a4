/* rg_integrate, for any instruction set: see contract.h. */
#ifndef RG_INTEGRATE_H
#define RG_INTEGRATE_H

#include "contract.h"

#include <assert.h>
#include <string.h>

enum { MAX_MOMENTS = RG_MAX_NODES + 1 };

typedef struct {
  montgomery modulus;
  node_table negated_node;
  int size, moments; /* the axis's size, and the moments that a row needs */
  size_t stride;
  uint32_t plain[MAX_MOMENTS];
} integration;
_Static_assert(sizeof(integration) <= RG_TABLE_BYTES, "the tables must fit");

/* stack[i]: the moments with the factors of the high members from RG_LOW + i up. */
static void take_high_members(const rg_pass *pass, const rg_group *group, const rg_group *previous,
                              void *scratch) {
  const integration *step = pass->step;
  uint32_t(*stack)[MAX_MOMENTS] = scratch;
  if (previous == NULL)
    memcpy(stack[pass->high], step->plain, sizeof step->plain);
  for (int i = rg_changed_from(pass, group, previous); i >= 0; i--) {
    if (!(group->high >> i & 1U)) {
      memcpy(stack[i], stack[i + 1], sizeof stack[i]);
      continue;
    }
    int count = step->moments + pass->bulk - __builtin_popcountll(group->high >> i);
    for (int b = 0; b < count; b++)
      stack[i][b] =
          rg_mod(pass->run->field, stack[i + 1][b] - (int64_t)(RG_LOW + i) * stack[i + 1][b + 1]);
  }
}

static uint64_t integrate_cell(const rg_pass *pass, const rg_cell *cell) {
  const integration *step = pass->step;
  const modulus m = vector_modulus(&step->modulus);
  const lanes one = splat(step->modulus.radix);
  const uint32_t *high_moments = cell->scratch;
  const rg_column *source =
      (const rg_column *)rg_values(pass->run, pass->in) + cell->tile * (size_t)pass->in->block;
  lanes moments[MAX_MOMENTS];
  const rg_column *in[MAX_MOMENTS];
  contraction c = contraction_of(pass, cell, &step->modulus, moments);
  c.in = in;
  c.terms = step->size;
  c.weight_stride = 1; /* output b pairs coefficient i with moment b + i */
  uint64_t work = 0;
  for (; c.lane < RG_TILE; c.lane += LANES) {
    int count = step->moments + cell->group->low_members;
    for (int b = 0; b < count; b++)
      moments[b] = splat(high_moments[b]);
    for (int i = 0; count-- > step->moments; i++) {
      lanes negated_node = load(at_member(&step->negated_node, cell, i) + c.lane);
      for (int b = 0; b < count; b++)
        moments[b] = reduce(m, madd(mul(moments[b], one), negated_node, moments[b + 1]));
    }
    work = 0;
    for (int done = 0; done < cell->columns; done += c.columns) {
      size_t column = cell->first + (size_t)done;
      size_t inner = column % step->stride;
      size_t in_line = step->stride - inner;
      c.columns = in_line < (size_t)(cell->columns - done) ? (int)in_line : cell->columns - done;
      c.out = cell->out + done;
      for (size_t i = 0; i < (size_t)step->size; i++)
        in[i] = source + (column - inner) * (size_t)step->size + i * step->stride + inner;
      work += contract(&c);
    }
  }
  return work;
}

static void step_integrate(rg_run *run, rg_ref out, rg_ref in, int power, int fixed, int size,
                           long long stride) {
  if (in->bulk == 0) {
    rg_modular_integrate_block(run, out, in, power, fixed, size, stride);
    return;
  }
  integration *step = run->tables;
  rg_pass pass = rg_pass_over(run, out, in, in->nodes, in->bulk);
  pass.columns = pass.piece_size = (size_t)(in->block / size);
  pass.pieces = (int)((size_t)out->block / pass.columns);
  step->modulus = montgomery_of(run->field);
  step->size = size;
  step->stride = (size_t)stride;
  step->moments = pass.pieces + size - 1;
  assert(step->moments + in->bulk <= MAX_MOMENTS);
  rg_plain_moments(run, step->plain, step->moments + in->bulk, power, fixed);
  for (int b = 0; b < step->moments + in->bulk; b++)
    step->plain[b] = as_weight(&step->modulus, step->plain[b]);
  uint32_t by_node[RG_MAX_NODES];
  for (int node = 0; node < in->nodes; node++)
    by_node[node] = as_weight(&step->modulus, -node);
  tabulate(&step->negated_node, &pass, by_node);
  pass.enter_group = take_high_members;
  pass.compute = integrate_cell;
  pass.step = step;
  rg_pass_run(&pass);
}

#endif
