/* A pass over the rows of a message, tile by tile and shared among threads. */
#include "pass.h"

#include "../parallel.h"

#include <assert.h>

enum {
  GROUPS_PER_TASK = 64,
  VALUES_WORTH_SHARING = 1 << 16,
  CACHE_LINE = 64,
};

typedef struct {
  const rg_pass *pass;
  const rg_counts *counts;
  uint64_t groups, column_ranges;
  size_t in_tile_size, lead_stride; /* in columns */
  size_t first_row;                 /* of the output */
  bool scatters;                    /* the output's tiles are not the pass's tiles */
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
  pass.reads_lead = bulk < in->bulk;
  pass.columns = pass.piece_size = (size_t)in->block;
  pass.pieces = 1;
  return pass;
}

/* A group's first tile is a sum over its high members, like the colex rank of a set. */
static void describe_group(const traversal *t, uint64_t high, int low_members, rg_group *group) {
  const rg_pass *pass = t->pass;
  size_t as_is[RG_MAX_HIGH + 1]; /* the sum over the first i members, for a source row */
  size_t moved_up = 0;           /* the same, were a lower node added */
  size_t before[RG_MAX_HIGH];
  int members = 0;
  int free_nodes = 0;
  as_is[0] = 0;
  for (int node = RG_LOW; node < RG_LOW + pass->high; node++) {
    const uint64_t *tiles = t->counts->tiles[node] + low_members + members + 1;
    if (high >> (node - RG_LOW) & 1U) {
      as_is[members + 1] = as_is[members] + tiles[0];
      moved_up += tiles[1];
      group->member[members++] = (uint8_t)node;
    } else {
      before[free_nodes] = (as_is[members] + tiles[0] - moved_up) * t->in_tile_size +
                           (size_t)(low_members + members) * t->lead_stride;
      group->free[free_nodes++] = (uint8_t)node;
    }
  }
  group->high = high;
  group->low_members = low_members;
  group->high_members = members;
  group->high_free = free_nodes;
  group->rows = (int)t->counts->rows[smaller(pass->nodes, RG_LOW)][low_members];
  group->first_tile = as_is[members];
  if (!pass->reads_lead)
    return;
  const rg_column *source = (const rg_column *)rg_values(pass->run, pass->in);
  group->low_source = source + moved_up * t->in_tile_size;
  for (int i = 0; i < free_nodes; i++)
    group->high_source[i] = source + (before[i] + moved_up * t->in_tile_size);
}

static void gather_lead(const traversal *t, int tile, rg_cell *cell,
                        rg_column gathered[][RG_COLUMNS]) {
  const rg_group *group = cell->group;
  const rg_pattern *pattern = &t->pass->patterns->tiles[cell->pattern];
  int low_free = t->pass->low - group->low_members;
  for (int i = 0; i < low_free; i++) {
    int slot = group->low_members + i;
    const uint32_t *source[RG_TILE];
    for (int lane = 0; lane < RG_TILE; lane++) {
      size_t row = pattern->source_row[slot][lane];
      size_t column = row / RG_TILE * t->in_tile_size +
                      pattern->source_lead[slot][lane] * t->lead_stride + cell->first;
      source[lane] = (const uint32_t *)(group->low_source + column) + row % RG_TILE;
    }
    for (size_t j = 0; j < (size_t)cell->columns; j++)
      for (int lane = 0; lane < RG_TILE; lane++)
        gathered[i][j][lane] = source[lane][j * RG_TILE];
    cell->in[i] = (const rg_column *)gathered[i];
  }
  for (int i = 0; i < group->high_free; i++)
    cell->in[low_free + i] = group->high_source[i] + (size_t)tile * t->in_tile_size + cell->first;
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
        target[(piece * pass->piece_size + j) * width] = cell->out[piece * RG_COLUMNS + j][lane];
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

static void run_task(void *context, uint64_t task) {
  const traversal *t = context;
  const rg_pass *pass = t->pass;
  if (*pass->run->cancelled)
    return;
  _Alignas(CACHE_LINE) unsigned char scratch[RG_SCRATCH_BYTES];
  _Alignas(CACHE_LINE) rg_column gathered[RG_LOW][RG_COLUMNS];
  _Alignas(CACHE_LINE) rg_column staged[RG_MAX_NODES * RG_COLUMNS];
  rg_group groups[GROUPS_PER_TASK];
  int count = list_groups(t, task / t->column_ranges * GROUPS_PER_TASK, groups);
  rg_cell cell = {.first = task % t->column_ranges * RG_COLUMNS, .scratch = scratch};
  size_t columns_left = pass->columns - cell.first;
  cell.columns = columns_left < RG_COLUMNS ? (int)columns_left : RG_COLUMNS;
  cell.out_stride = t->scatters ? RG_COLUMNS : pass->piece_size;
  rg_column *out = (rg_column *)rg_values(pass->run, pass->out);
  size_t out_tile_size = (size_t)pass->pieces * pass->piece_size;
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
      if (pass->reads_lead)
        gather_lead(t, tile, &cell, gathered);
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
  t.lead_stride = in->marked ? (size_t)in->block : 0;
  t.in_tile_size = (size_t)in->block * (size_t)(in->marked ? in->bulk : 1);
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
