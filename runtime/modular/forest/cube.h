/* A sub-cube of a path program, cut into blocks that threads share.
 *
 * Two of the nodes are 1 and -1, and the four visits that differ only in those are made together.
 * The other nodes are 2, 3, ..., in slots: first the rings of necklaces.h, then the high nodes, of
 * which the last are the kernel's top nodes. A block is the tiles with the same high members. */
#ifndef RG_CUBE_H
#define RG_CUBE_H

#include "tables.h"

enum {
  RG_CARRIERS = 5, /* between blocks, that many strands hold one more in their spare bits */
  RG_WALKER_BYTES = 128 << 10,
};

/* What crosses one slot of a tile is an rg_column for each strand, or that many when packed. */
static inline int rg_packed_strands(int strands) {
  return strands - strands / (RG_CARRIERS + 1);
}

/* Sizes are in values, and as doubles, since a plan may be far too big to run. */
typedef struct {
  int most_top; /* that these nodes allow */
  double message_values, space_values;
} rg_forest_shape;

rg_forest_shape rg_forest_shape_of(int nodes, int columns, int top);

typedef struct {
  const rg_run *run;
  const rg_necklaces *necklaces;
  int slots, ring_slots;
  uint64_t high_members;          /* a bit for each slot */
  rg_column *edges[RG_MAX_SLOTS]; /* packed, by high slot and tile */
  rg_column *places;              /* for the slots of the rings */
  void *walker;                   /* RG_WALKER_BYTES, kept by the thread; starts with a 0 */
} rg_block;

typedef void rg_visit_tiles(const rg_block *block, int first, int end);

/* Fills the run's tables. */
void rg_prepare_forest(rg_run *run, const rg_forest *forest, uint32_t radix, rg_prepare *prepare);

void rg_visit_cube(rg_run *run, rg_ref space, const rg_forest *forest, int members,
                   const rg_ref *edges, rg_visit_tiles *visit_tiles);

#endif
