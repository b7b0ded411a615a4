/* A sub-cube of the forest, cut into blocks that threads share. */
#include "cube.h"

#include "runtime/parallel.h"

#include <assert.h>
#include <time.h>

enum {
  TWO_RINGS_FROM = 20, /* slots; with fewer, such large blocks would leave too few high nodes */
  MAX_INNER = RG_MAX_SLOTS - RG_MAX_RING_SLOTS - RG_MAX_TOP,
  MAX_WORKER_BITS = 6,
  TILES_PER_REPORT = 64,
  TILES_WORTH_SHARING = 1 << 10,
  PAUSE_NANOSECONDS = 20000,
  CACHE_LINE = 64,
  HEAD_VALUES = CACHE_LINE / sizeof(uint32_t),
};

static int smaller(int a, int b) {
  return a < b ? a : b;
}

/* The working space is a head for the last C, then each worker's places, then one buffer for each
 * edge between two blocks. The high nodes below the top are called inner. */
rg_forest_shape rg_forest_shape_of(int nodes) {
  int slots = nodes - 2;
  rg_forest_shape shape = {.rings = slots >= TWO_RINGS_FROM ? 2 : slots >= RG_TILE};
  int high = slots - shape.rings * RG_TILE;
  shape.top = shape.rings == 0 ? 0 : smaller(2 * high / 3, RG_MAX_TOP);
  int inner = high - shape.top;
  const rg_necklaces *necklaces = rg_necklaces_on(shape.rings);
  size_t places = (size_t)necklaces->places << smaller(inner, MAX_WORKER_BITS);
  size_t block_values = (size_t)necklaces->count * sizeof(rg_packed_pairs) / sizeof(uint32_t);
  size_t fixed_values = HEAD_VALUES + places * sizeof(rg_pairs) / sizeof(uint32_t);
  shape.message_values = (double)block_values * (double)(1ULL << inner);
  shape.space_values = (double)fixed_values + shape.message_values * inner / 2;
  return shape;
}

typedef struct {
  rg_block common;
  rg_visit_tiles *visit_tiles;
  const rg_ref *top_edges;
  int top_members, inner;
  rg_packed_pairs *inner_edges;
  atomic_int blocks_left;
  atomic_int tiles_done[1 << MAX_INNER]; /* by a block's inner members */
} cube;

static void find_edges(const cube *self, int inner_members, rg_block *block) {
  size_t tiles = (size_t)block->necklaces->count;
  block->high_members = ((uint64_t)self->top_members << self->inner | (uint64_t)inner_members)
                        << block->ring_slots;
  rg_packed_pairs **edges = block->edges + block->ring_slots;
  for (int i = 0; i < self->inner; i++) {
    int others = (inner_members >> (i + 1) << i) | (inner_members & ((1 << i) - 1));
    edges[i] = self->inner_edges + (((size_t)i << (self->inner - 1)) + (size_t)others) * tiles;
  }
  for (int i = self->inner; block->ring_slots + i < block->slots; i++)
    edges[i] = (rg_packed_pairs *)rg_values(block->run, self->top_edges[i - self->inner]) +
               (size_t)inner_members * tiles;
}

/* Blocks are taken in order, so those that are waited for are under way. False if cancelled. */
static bool wait_for_inputs(cube *self, int inner_members, int tiles) {
  for (int i = 0; i < self->inner; i++)
    while (!(inner_members >> i & 1) && self->tiles_done[inner_members | 1 << i] < tiles &&
           !*self->common.run->cancelled)
      nanosleep(&(struct timespec){0, PAUSE_NANOSECONDS}, NULL);
  return !*self->common.run->cancelled;
}

/* A visit counts as its k by s matrix, applied to two columns. */
static uint64_t work_of(const rg_block *block) {
  uint64_t work = 0;
  int high = __builtin_popcountll(block->high_members);
  for (int index = 0; index < block->necklaces->count; index++) {
    const rg_necklace *tile = &block->necklaces->tiles[index];
    uint64_t s = (uint64_t)high + (uint64_t)__builtin_popcount(tile->members);
    uint64_t k = (uint64_t)block->slots - s;
    work += (k * (s + 2) + 2 * (k + 1) * (s + 1) + (k + 2) * s) * 2 * tile->distinct_lanes;
  }
  return work;
}

static void work_through_blocks(void *context, uint64_t worker) {
  cube *self = context;
  _Alignas(CACHE_LINE) uint64_t walker[RG_WALKER_BYTES / sizeof(uint64_t)];
  walker[0] = 0;
  rg_block block = self->common;
  block.walker = walker;
  block.places += worker * (size_t)block.necklaces->places;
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
  rg_forest_shape shape = rg_forest_shape_of(forest->nodes);
  assert(forest->nodes <= RG_MAX_NODES && forest->top == shape.top);
  cube self = {.common = {.run = run,
                          .necklaces = rg_necklaces_on(shape.rings),
                          .slots = forest->nodes - 2,
                          .ring_slots = shape.rings * RG_TILE,
                          .places = (rg_pairs *)(rg_values(run, space) + HEAD_VALUES),
                          .last = rg_values(run, space)},
               .visit_tiles = visit_tiles,
               .top_edges = edges,
               .top_members = members};
  self.inner = self.common.slots - self.common.ring_slots - shape.top;
  self.blocks_left = 1 << self.inner;
  int workers = 1 << smaller(self.inner, MAX_WORKER_BITS);
  self.inner_edges = (rg_packed_pairs *)(self.common.places +
                                         (size_t)workers * (size_t)self.common.necklaces->places);
  bool is_shared = self.common.necklaces->count << self.inner >= TILES_WORTH_SHARING;
  workers = is_shared ? smaller(workers, run->threads) : 1;
  rg_parallel(workers, (uint64_t)workers, work_through_blocks, &self);
}
