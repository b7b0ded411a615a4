/* rg_extend, for any instruction set: see contract.h. */
#ifndef RG_EXTEND_H
#define RG_EXTEND_H

#include "gather.h"
#include "node_table.h"

#include <string.h>

typedef struct {
  node_table binomial[2];
  montgomery modulus;
} extend_tables;

static uint64_t new_rows_cell(const rg_pass *pass, const rg_cell *cell) {
  const extend_tables *step = pass->step;
  lead_values values;
  lanes weights[RG_MAX_NODES];
  prefetch_inputs(pass, cell, 0, 1);
  gather_lead(pass, cell, 0, (size_t)cell->columns, &values);
  uint64_t work = 0;
  for (int lane = 0; lane < RG_TILE; lane += LANES) {
    contraction c = {&step->modulus, values.at, pass->free, cell->columns, lane};
    load_signed(weights, step->binomial, cell, &c);
    work = contract(&c, weights, cell->out);
  }
  return work;
}

/* The rows that hold the new node are sums of old ones. */
static void fill_new_rows(rg_run *run, rg_ref out, rg_ref in) {
  extend_tables *step = run->tables;
  rg_pass pass = rg_pass_over(run, out, in, in->nodes, in->bulk - 1);
  step->modulus = montgomery_of(run->field);
  rg_pass_read(&pass, in);
  tabulate_binomials(step->binomial, &pass, &step->modulus, in->nodes);
  pass.fills_new_rows = true;
  pass.compute = new_rows_cell;
  pass.step = step;
  rg_pass_run(&pass);
}

static uint64_t copy_cell(const rg_pass *pass, const rg_cell *cell) {
  const rg_column *source = (const rg_column *)rg_values(pass->run, pass->in);
  memcpy(cell->out, source + cell->tile * pass->columns + cell->first,
         (size_t)cell->columns * sizeof(rg_column));
  return 0;
}

static void step_extend(rg_run *run, rg_ref out, rg_ref in) {
  rg_pass old_rows = rg_pass_over(run, out, in, in->nodes, in->bulk);
  old_rows.compute = copy_cell;
  rg_pass_run(&old_rows);
  fill_new_rows(run, out, in);
}

#endif
