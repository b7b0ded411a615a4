/* A sub-cube of the forest, cut into blocks that threads share.
 *
 * Two of the nodes are 1 and -1, and the four visits that differ only in those are made together.
 * The other nodes are 2, 3, ..., in slots: first the rings of necklaces.h, then the high nodes, of
 * which the last are the kernel's top nodes. A block is the tiles with the same high members. */
#ifndef RG_CUBE_H
#define RG_CUBE_H

#include "necklaces.h"
#include "runtime/interface/forest.h"
#include "runtime/modular/rows/pass.h"

enum {
  RG_MAX_SLOTS = RG_MAX_NODES - 2,
  RG_MAX_TOP = 10,
  RG_VISITS = 4, /* in a visit's number, bit 0 says that 1 is a member, and bit 1 that -1 is */
  RG_PAIR_COLUMNS = 2 * RG_VISITS,
  RG_WALKER_BYTES = 128 << 10,
};

/* What crosses one slot of a tile: A for the four visits, then B. */
typedef rg_column rg_pairs[RG_PAIR_COLUMNS];
/* Between blocks the last column goes into the others' spare bits, so a pair takes 7 bytes. */
typedef rg_column rg_packed_pairs[RG_PAIR_COLUMNS - 1];

/* Sizes are in values, and as doubles, since a plan may be far too big to run. */
typedef struct {
  int rings, top;
  double message_values, space_values;
} rg_forest_shape;

rg_forest_shape rg_forest_shape_of(int nodes);

typedef struct {
  const rg_run *run;
  const rg_necklaces *necklaces;
  int slots, ring_slots;
  uint64_t high_members;                /* a bit for each slot */
  rg_packed_pairs *edges[RG_MAX_SLOTS]; /* by high slot and tile */
  rg_pairs *places;                     /* for the slots of the rings */
  uint32_t *last;                       /* takes -C of the empty set */
  void *walker;                         /* RG_WALKER_BYTES, kept by the thread; starts with a 0 */
} rg_block;

typedef void rg_visit_tiles(const rg_block *block, int first, int end);

void rg_visit_cube(rg_run *run, rg_ref space, const rg_forest *forest, int members,
                   const rg_ref *edges, rg_visit_tiles *visit_tiles);

#endif
