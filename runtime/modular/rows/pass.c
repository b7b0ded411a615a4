/* A pass over the rows of a message, tile by tile and shared among threads. */
#include "pass.h"

#include "runtime/parallel.h"

#include <assert.h>

enum {
  GROUPS_PER_TASK = 128,
  TILES_AHEAD = 10, /* more than a group has, since any tile may read all of its low sources */
  VALUES_WORTH_SHARING = 1 << 16,
  CACHE_LINE = 64,
};

typedef struct {
  const rg_pass *pass;
  const rg_counts *counts;
  uint64_t groups, column_ranges;
  size_t first_row, piece_stride; /* of the output */
  bool scatters;                  /* the output's tiles are not the pass's tiles */
} traversal;

static int smaller(int a, int b) {
  return a < b ? a : b;
}

rg_pass rg_pass_over(rg_run *run, rg_ref out, rg_ref in, int nodes, int bulk) {
  assert(in->nodes <= RG_MAX_NODES && out->nodes <= RG_MAX_NODES && nodes <= in->nodes);
  rg_pass pass = {.run = run, .in = in, .out = out, .nodes = nodes, .bulk = bulk};
  pass.low = smaller(in->nodes, RG_LOW);
  pass.high = in->nodes - pass.low;
  pass.free = in->nodes - bulk;
  pass.patterns = rg_layout_patterns(pass.low);
  pass.first_pattern = pass.patterns->first[bulk - smaller(bulk, pass.high)];
  pass.end_pattern = pass.patterns->first[smaller(bulk, pass.low) + 1];
  pass.columns = (size_t)in->block;
  pass.pieces = 1;
  return pass;
}

static size_t lead_stride(rg_ref m) {
  return m->marked ? rg_stored_rows(m->nodes, m->bulk) / RG_TILE * (size_t)m->block : 0;
}

void rg_pass_read(rg_pass *pass, rg_ref input) {
  assert(pass->input_count < RG_MAX_INPUTS && input->bulk == pass->bulk + 1);
  pass->inputs[pass->input_count++] =
      (rg_input){.values = (const rg_column *)rg_values(pass->run, input),
                 .block = (size_t)input->block,
                 .last_tile = rg_stored_rows(input->nodes, input->bulk) / RG_TILE - 1,
                 .lead_stride = lead_stride(input),
                 .terms = input->nodes - pass->bulk};
}

/* A group's first tile is a sum over its high members, like the colex rank of a set. Adding a node
 * leaves the terms below it as they are and moves those above it up one place. The loop has no
 * branches, since the bits are unpredictable. */
static void describe_group(const traversal *t, uint64_t high, int low_members, rg_group *group) {
  const rg_pass *pass = t->pass;
  int low_free = pass->low - low_members;
  for (int slot = 0; slot < RG_LOW; slot++) {
    group->member[slot] = (uint8_t)slot;
    group->free[slot] = (uint8_t)(low_members + slot);
  }
  size_t source_tile[RG_MAX_NODES + 1];
  size_t source_lead[RG_MAX_NODES + 1];
  size_t as_is = 0;
  size_t moved_up = 0;
  size_t members = (size_t)low_members;
  size_t free_nodes = (size_t)low_free;
  for (int node = RG_LOW; node < RG_LOW + pass->high; node++) {
    const uint64_t *tiles = t->counts->tiles[node] + members + 1;
    size_t is_member = high >> (node - RG_LOW) & 1U;
    group->member[members] = group->free[free_nodes] = (uint8_t)node;
    source_tile[free_nodes] = as_is + tiles[0] - moved_up;
    source_lead[free_nodes] = members;
    as_is += tiles[0] & -is_member;
    moved_up += tiles[1] & -is_member;
    members += is_member;
    free_nodes += 1 - is_member;
  }
  for (int input = 0; input < pass->input_count; input++) {
    const rg_input in = pass->inputs[input];
    for (size_t i = (size_t)low_free; i < free_nodes && i < (size_t)in.terms; i++)
      group->high_source[input][i] =
          in.values + source_lead[i] * in.lead_stride + (source_tile[i] + moved_up) * in.block;
  }
  group->low_source = moved_up;
  group->high = high;
  group->low_members = low_members;
  group->rows = (int)t->counts->rows[smaller(pass->nodes, RG_LOW)][low_members];
  group->first_tile = as_is;
}

static void scatter_rows(const traversal *t, const rg_cell *cell, int rows) {
  const rg_pass *pass = t->pass;
  size_t width = pass->out->bulk == 0 ? 1 : RG_TILE;
  for (int lane = 0; lane < rows; lane++) {
    size_t row = t->first_row + cell->tile * RG_TILE + (size_t)lane;
    uint32_t *target = rg_values(pass->run, pass->out) + row % width +
                       (row / width * (size_t)pass->out->block + cell->first) * width;
    for (size_t piece = 0; piece < (size_t)pass->pieces; piece++)
      for (size_t j = 0; j < (size_t)cell->columns; j++)
        target[(piece * t->piece_stride + j) * width] = cell->out[piece * RG_COLUMNS + j][lane];
  }
}

static int list_groups(const traversal *t, uint64_t first, rg_group *groups) {
  int count = 0;
  int low_nodes = smaller(t->pass->nodes, RG_LOW);
  for (uint64_t high = first; high < first + GROUPS_PER_TASK && high < t->groups; high++) {
    int low_members = t->pass->bulk - __builtin_popcountll(high);
    if (low_members >= 0 && low_members <= low_nodes)
      describe_group(t, high, low_members, &groups[count++]);
  }
  return count;
}

static void look_further(rg_cell *cell, const rg_group *last) {
  if ((cell->ahead_index + 1) * RG_TILE < cell->ahead->rows) {
    cell->ahead_index++;
  } else if (cell->ahead < last) {
    cell->ahead++;
    cell->ahead_index = 0;
  }
}

static void run_task(void *context, uint64_t task) {
  const traversal *t = context;
  const rg_pass *pass = t->pass;
  if (*pass->run->cancelled)
    return;
  _Alignas(CACHE_LINE) unsigned char scratch[RG_SCRATCH_BYTES];
  _Alignas(CACHE_LINE) rg_column staged[RG_MAX_NODES * RG_COLUMNS];
  rg_group groups[GROUPS_PER_TASK];
  int count = list_groups(t, task / t->column_ranges * GROUPS_PER_TASK, groups);
  rg_cell cell = {.first = task % t->column_ranges * RG_COLUMNS, .scratch = scratch};
  size_t columns_left = pass->columns - cell.first;
  cell.columns = columns_left < RG_COLUMNS ? (int)columns_left : RG_COLUMNS;
  cell.out_stride = t->scatters ? RG_COLUMNS : t->piece_stride;
  rg_column *out = (rg_column *)rg_values(pass->run, pass->out);
  size_t out_tile_size = (size_t)pass->out->block;
  cell.ahead = groups;
  for (int i = 0; i < TILES_AHEAD && count > 0; i++)
    look_further(&cell, groups + count - 1);
  uint64_t work = 0;

  for (int g = 0; g < count; g++) {
    const rg_group *group = cell.group = &groups[g];
    if (pass->enter_group != NULL)
      pass->enter_group(pass, group, g > 0 ? group - 1 : NULL, scratch);
    for (int tile = 0; tile * RG_TILE < group->rows; tile++) {
      int rows = smaller(group->rows - tile * RG_TILE, RG_TILE);
      cell.pattern = pass->patterns->first[group->low_members] + tile;
      cell.tile = group->first_tile + (size_t)tile;
      cell.out = t->scatters
                     ? staged
                     : out + (t->first_row / RG_TILE + cell.tile) * out_tile_size + cell.first;
      cell.index = tile;
      look_further(&cell, groups + count - 1);
      work += pass->compute(pass, &cell) * (uint64_t)rows;
      if (t->scatters)
        scatter_rows(t, &cell, rows);
    }
  }
  rg_count_work(pass->run, work);
}

void rg_pass_run(const rg_pass *pass) {
  rg_ref in = pass->in;
  traversal t = {.pass = pass, .counts = rg_layout_counts()};
  t.groups = 1ULL << (pass->nodes - smaller(pass->nodes, RG_LOW));
  t.column_ranges = (pass->columns - 1) / RG_COLUMNS + 1;
  t.piece_stride =
      pass->out->marked ? lead_stride(pass->out) : (size_t)pass->out->block / (size_t)pass->pieces;
  t.scatters = pass->out->bulk == 0;
  if (pass->fills_new_rows) {
    t.scatters = in->nodes < RG_LOW;
    t.first_row =
        t.scatters ? t.counts->rows[in->nodes][in->bulk] : rg_stored_rows(in->nodes, in->bulk);
  }
  uint64_t values = rg_stored_rows(pass->nodes, pass->bulk) * pass->columns * (size_t)pass->free;
  uint64_t tasks = ((t.groups - 1) / GROUPS_PER_TASK + 1) * t.column_ranges;
  rg_parallel(values < VALUES_WORTH_SHARING ? 1 : pass->run->threads, tasks, run_task, &t);
}
