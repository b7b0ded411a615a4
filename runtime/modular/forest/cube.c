/* A sub-cube of a path program, cut into blocks that threads share. */
#include "cube.h"

#include "direct.h"
#include "runtime/parallel.h"

#include <assert.h>
#include <math.h>
#include <time.h>

enum {
  MAX_INNER = 12,
  MAX_WORKER_BITS = 6,
  TILES_PER_REPORT = 64,
  TILES_WORTH_SHARING = 1 << 10,
  PAUSE_NANOSECONDS = 20000,
  CACHE_LINE = 64,
};

static int smaller(int a, int b) {
  return a < b ? a : b;
}

/* The working space is each worker's places, then one buffer for each edge between two blocks. The
 * high nodes below the top are called inner. */
rg_forest_shape rg_forest_shape_of(int nodes, int columns, int top) {
  int slots = nodes - 2;
  int strands = RG_VISITS * columns;
  const rg_necklaces *necklaces = rg_necklaces_on(rg_rings_in(slots));
  int high = slots - rg_rings_in(slots) * RG_TILE;
  int inner = high - smaller(top, high);
  rg_forest_shape shape = {.most_top = rg_rings_in(slots) > 0 ? high : 0};
  double places = ldexp(necklaces->places, smaller(inner, MAX_WORKER_BITS));
  shape.message_values = ldexp(necklaces->count * rg_packed_strands(strands) * RG_TILE, inner);
  shape.space_values = places * strands * RG_TILE + shape.message_values * inner / 2;
  return shape;
}

void rg_prepare_forest(rg_run *run, const rg_forest *forest, uint32_t radix, rg_prepare *prepare) {
  assert(forest->nodes >= 2 && forest->nodes <= RG_MAX_NODES);
  assert(forest->columns >= 1 && forest->columns <= RG_MAX_COLUMNS);
  rg_forest_tables *tables = run->tables;
  tables->functional = rg_functional_of(run, forest);
  tables->constants.radix = radix;
  rg_find_constants(&tables->constants, run, &tables->functional, forest->nodes - 2, prepare);
  rg_find_rule(&tables->rule, run, forest, radix);
}

typedef struct {
  rg_block common;
  rg_visit_tiles *visit_tiles;
  const rg_ref *top_edges;
  int top_members, inner;
  size_t place_columns, edge_columns; /* of one worker, and of one block across one slot */
  rg_column *inner_edges;
  atomic_int blocks_left;
  atomic_int tiles_done[1 << MAX_INNER]; /* by a block's inner members */
} cube;

static void find_edges(const cube *self, int inner_members, rg_block *block) {
  block->high_members = ((uint64_t)self->top_members << self->inner | (uint64_t)inner_members)
                        << block->ring_slots;
  rg_column **edges = block->edges + block->ring_slots;
  for (int i = 0; i < self->inner; i++) {
    int others = (inner_members >> (i + 1) << i) | (inner_members & ((1 << i) - 1));
    edges[i] = self->inner_edges +
               (((size_t)i << (self->inner - 1)) + (size_t)others) * self->edge_columns;
  }
  for (int i = self->inner; block->ring_slots + i < block->slots; i++)
    edges[i] = (rg_column *)rg_values(block->run, self->top_edges[i - self->inner]) +
               (size_t)inner_members * self->edge_columns;
}

/* Blocks are taken in order, so those that are waited for are under way. False if cancelled. */
static bool wait_for_inputs(cube *self, int inner_members, int tiles) {
  for (int i = 0; i < self->inner; i++)
    while (!(inner_members >> i & 1) && self->tiles_done[inner_members | 1 << i] < tiles &&
           !*self->common.run->cancelled)
      nanosleep(&(struct timespec){0, PAUSE_NANOSECONDS}, NULL);
  return !*self->common.run->cancelled;
}

/* A visit counts as its k by s matrix, applied to each column that is kept or added up. */
static uint64_t work_of(const rg_block *block) {
  const uint32_t first_visits = UINT32_MAX / ((1U << RG_VISITS) - 1);
  const rg_forest_tables *tables = block->run->tables;
  uint64_t work = 0;
  for (int in_rings = 0; in_rings <= block->ring_slots; in_rings++)
    for (int visit = 0; visit < RG_VISITS; visit++) {
      int members = __builtin_popcountll(block->high_members) + in_rings;
      const rg_tile_pattern *pattern = &tables->rule.patterns[members];
      int columns =
          __builtin_popcount((pattern->keeps | pattern->attaches) & first_visits << visit);
      int s = members + __builtin_popcount((unsigned)visit);
      work += (uint64_t)block->necklaces->sets[in_rings] * (block->slots + 2 - s) * s * columns;
    }
  return work;
}

static void work_through_blocks(void *context, uint64_t worker) {
  cube *self = context;
  _Alignas(CACHE_LINE) uint64_t walker[RG_WALKER_BYTES / sizeof(uint64_t)];
  walker[0] = 0;
  rg_block block = self->common;
  block.walker = walker;
  block.places += worker * self->place_columns;
  for (int members; (members = --self->blocks_left) >= 0;) {
    find_edges(self, members, &block);
    for (int first = 0; first < block.necklaces->count; first += TILES_PER_REPORT) {
      int end = smaller(first + TILES_PER_REPORT, block.necklaces->count);
      if (!wait_for_inputs(self, members, end))
        return;
      self->visit_tiles(&block, first, end);
      self->tiles_done[members] = end;
    }
    rg_count_work(block.run, work_of(&block));
  }
}

void rg_visit_cube(rg_run *run, rg_ref space, const rg_forest *forest, int members,
                   const rg_ref *edges, rg_visit_tiles *visit_tiles) {
  int slots = forest->nodes - 2;
  int strands = RG_VISITS * forest->columns;
  const rg_necklaces *necklaces = rg_necklaces_on(rg_rings_in(slots));
  cube self = {.common = {.run = run,
                          .necklaces = necklaces,
                          .slots = slots,
                          .ring_slots = rg_rings_in(slots) * RG_TILE,
                          .places = (rg_column *)rg_values(run, space)},
               .visit_tiles = visit_tiles,
               .top_edges = edges,
               .top_members = members,
               .place_columns = (size_t)necklaces->places * strands,
               .edge_columns = (size_t)necklaces->count * rg_packed_strands(strands)};
  self.inner = slots - self.common.ring_slots - forest->top;
  assert(self.inner >= 0 && self.inner <= MAX_INNER);
  self.blocks_left = 1 << self.inner;
  int workers = 1 << smaller(self.inner, MAX_WORKER_BITS);
  self.inner_edges = self.common.places + (size_t)workers * self.place_columns;
  bool is_shared = necklaces->count << self.inner >= TILES_WORTH_SHARING;
  workers = is_shared ? smaller(workers, run->threads) : 1;
  rg_parallel(workers, (uint64_t)workers, work_through_blocks, &self);
  if (members == 0 && !*run->cancelled)
    rg_add_results(run, forest);
}
