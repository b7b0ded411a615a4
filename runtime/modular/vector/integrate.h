/* rg_integrate, for any instruction set: see contract.h. */
#ifndef RG_INTEGRATE_H
#define RG_INTEGRATE_H

#include "node_table.h"

#include <assert.h>
#include <string.h>

enum { MAX_MOMENTS = RG_MAX_NODES + 1 };

typedef struct {
  ALIGNED rg_column low_product[RG_LOW_TILES][RG_LOW + 1];
  montgomery modulus;
  int size, moments; /* the axis's size, and the moments that a row needs */
  size_t stride;
  uint32_t plain[MAX_MOMENTS];
} integrate_tables;

typedef struct {
  rg_column high_moments[MAX_MOMENTS + RG_LOW];
  const rg_column *shifted[RG_LOW + 1];
  /* stack[i]: the moments with the factors of the high members from RG_LOW + i up. */
  uint32_t stack[RG_MAX_HIGH + 1][MAX_MOMENTS + 1];
} integrate_scratch;

static void take_high_members(const rg_pass *pass, const rg_group *group, const rg_group *previous,
                              void *memory) {
  const integrate_tables *step = pass->step;
  integrate_scratch *scratch = memory;
  const int count = step->moments + pass->bulk; /* each factor spoils the last; none reads it */
  if (previous == NULL) {
    memset(scratch, 0, sizeof *scratch);
    memcpy(scratch->stack[pass->high], step->plain, sizeof step->plain);
    for (int b = 0; b <= RG_LOW; b++)
      scratch->shifted[b] = (const rg_column *)scratch->high_moments + b;
  }
  for (int i = rg_changed_from(pass, group, previous); i >= 0; i--) {
    const uint32_t *above = scratch->stack[i + 1];
    if (group->high >> i & 1U)
      for (int b = 0; b < count; b++)
        scratch->stack[i][b] =
            rg_mod(pass->run->field, above[b] - (int64_t)(RG_LOW + i) * above[b + 1]);
    else
      memcpy(scratch->stack[i], above, sizeof scratch->stack[i]);
  }
  for (int b = 0; b < count; b++)
    for (int lane = 0; lane < RG_TILE; lane++)
      scratch->high_moments[b][lane] = scratch->stack[0][b];
}

/* The cell's columns, in runs that lie side by side in the input. */
static uint64_t integrate_columns(const rg_pass *pass, const rg_cell *cell, const lanes *moments,
                                  int lane) {
  const integrate_tables *step = pass->step;
  const rg_column *source =
      (const rg_column *)rg_values(pass->run, pass->in) + cell->tile * (size_t)pass->in->block;
  const rg_column *in[MAX_MOMENTS];
  contraction c = {&step->modulus, in, step->size, 0, lane};
  uint64_t work = 0;
  for (int done = 0; done < cell->columns; done += c.columns) {
    size_t column = cell->first + (size_t)done;
    size_t inner = column % step->stride;
    size_t in_line = step->stride - inner;
    c.columns = in_line < (size_t)(cell->columns - done) ? (int)in_line : cell->columns - done;
    for (size_t i = 0; i < (size_t)step->size; i++)
      in[i] = source + (column - inner) * (size_t)step->size + i * step->stride + inner;
    for (size_t b = 0; b < (size_t)pass->pieces; b++)
      work += contract(&c, moments + b, cell->out + b * cell->out_stride + done);
  }
  return work;
}

static uint64_t integrate_cell(const rg_pass *pass, const rg_cell *cell) {
  const integrate_tables *step = pass->step;
  const integrate_scratch *scratch = cell->scratch;
  ALIGNED rg_column row_moments[MAX_MOMENTS];
  lanes weights[MAX_MOMENTS];
  uint64_t work = 0;
  for (int lane = 0; lane < RG_TILE; lane += LANES) {
    contraction c = {&step->modulus, scratch->shifted, cell->group->low_members + 1, step->moments,
                     lane};
    for (int b = 0; b <= RG_LOW; b++)
      weights[b] = load(step->low_product[cell->pattern][b] + lane);
    contract(&c, weights, row_moments);
    for (int b = 0; b < step->moments; b++)
      weights[b] = load(row_moments[b] + lane);
    work = integrate_columns(pass, cell, weights, lane);
  }
  return work;
}

static void step_integrate(rg_run *run, rg_ref out, rg_ref in, int power, int fixed, int size,
                           long long stride) {
  if (in->bulk == 0) {
    rg_modular_integrate_block(run, out, in, power, fixed, size, stride);
    return;
  }
  integrate_tables *step = run->tables;
  rg_pass pass = rg_pass_over(run, out, in, in->nodes, in->bulk);
  pass.columns = (size_t)(in->block / size);
  pass.pieces = (int)((size_t)out->block / pass.columns);
  step->modulus = montgomery_of(run->field);
  step->size = size;
  step->stride = (size_t)stride;
  step->moments = pass.pieces + size - 1;
  assert(step->moments + in->bulk <= MAX_MOMENTS);
  rg_plain_moments(run, step->plain, step->moments + in->bulk, power, fixed);
  for (int b = 0; b < step->moments + in->bulk; b++) /* R twice: the low products carry none */
    step->plain[b] = as_weight(&step->modulus, as_weight(&step->modulus, step->plain[b]));
  for (int p = pass.first_pattern; p < pass.end_pattern; p++)
    lift(step->low_product[p], pass.patterns->tiles[p].member_product, RG_LOW + 1,
         run->field.prime);
  pass.enter_group = take_high_members;
  pass.compute = integrate_cell;
  pass.step = step;
  rg_pass_run(&pass);
}

#endif
