/* The steps of a path program. Common patterns get a copy of the visit that is compiled for them.
 */
#ifndef RG_FOREST_STEPS_H
#define RG_FOREST_STEPS_H

#include "visit.h"

/* The fields of rg_tile_pattern, in their order. */
#define EACH_COMMON_PATTERN(X)                                                                     \
  X(visit_a_b, 2, 0x0f, 0xf0, 0x0f, 0xff, 0xff, 0x0f, 0, 0, 0)                                     \
  X(visit_b_b, 2, 0, 0xff, 0, 0xff, 0xff, 0, 0, 0, 0)                                              \
  X(visit_a_b_b, 3, 0x00f, 0xff0, 0x00f, 0xfff, 0xfff, 0x00f, 0, 0, 0)                             \
  X(visit_outer_a, 1, ALL_VISITS, 0, ALL_VISITS, OUTER_VISITS, OUTER_VISITS, 0, MIDDLE_VISITS, 0,  \
    0)                                                                                             \
  X(visit_middle_a, 1, ALL_VISITS, 0, ALL_VISITS, MIDDLE_VISITS, MIDDLE_VISITS, 0, OUTER_VISITS,   \
    0, 0)

typedef void tile_visitor(visit *self, const rg_block *block, const montgomery *field, int index,
                          uint64_t free);

#define DEFINE_VISITOR(name, ...)                                                                  \
  static void name(visit *self, const rg_block *block, const montgomery *field, int index,         \
                   uint64_t free) {                                                                \
    visit_tile(self, block, field, index, free, (rg_tile_pattern){__VA_ARGS__});                   \
  }
EACH_COMMON_PATTERN(DEFINE_VISITOR)

static void visit_any(visit *self, const rg_block *block, const montgomery *field, int index,
                      uint64_t free) {
  int members = block->slots - __builtin_popcountll(free);
  visit_tile(self, block, field, index, free, self->tables->rule.patterns[members]);
}

static tile_visitor *visitor_for(const rg_tile_pattern *pattern) {
#define MATCH_PATTERN(name, ...)                                                                   \
  if (memcmp(pattern, &(rg_tile_pattern){__VA_ARGS__}, sizeof *pattern) == 0)                      \
    return name;
  EACH_COMMON_PATTERN(MATCH_PATTERN)
  return visit_any;
}

static void visit_tiles(const rg_block *block, int first, int end) {
  const montgomery field = montgomery_of(block->run->field);
  const uint64_t all = (1ULL << block->slots) - 1;
  tile_visitor *visitors[RG_MAX_SLOTS + 1] = {0};
  visit self;
  self.tables = block->run->tables;
  self.matrix.constants = &self.tables->constants;
  self.matrix.tile.upcoming_count = 0;
  for (int index = first; index < end; index++) {
    uint64_t members = block->high_members | block->necklaces->tiles[index].members;
    int s = __builtin_popcountll(members);
    if (visitors[s] == NULL)
      visitors[s] = visitor_for(&self.tables->rule.patterns[s]);
    visitors[s](&self, block, &field, index, all & ~members);
  }
}

static void step_forest_start(rg_run *run, rg_ref space, const rg_forest *forest) {
  (void)space;
  rg_prepare_forest(run, forest, montgomery_of(run->field).radix, prepare_constant);
}

static void step_visit(rg_run *run, rg_ref space, const rg_forest *forest, int members,
                       const rg_ref *edges) {
  rg_visit_cube(run, space, forest, members, edges, visit_tiles);
}

#endif
