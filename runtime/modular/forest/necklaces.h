/* How the forest fills vector lanes.
 *
 * The lowest nodes stand on rings of RG_TILE, and lane l of a tile holds the tile's set with each
 * ring turned by l. All lanes then have members in the same slots, and the sets with one more node
 * are another whole tile, turned. A tile is thus a necklace. On two rings under 0.5% of the lanes
 * repeat a set. */
#ifndef RG_NECKLACES_H
#define RG_NECKLACES_H

#include "runtime/modular/rows/layout.h"

enum { RG_MAX_RINGS = 2, RG_MAX_RING_SLOTS = RG_MAX_RINGS * RG_TILE };

/* The strands across one slot of a tile. */
typedef struct {
  uint16_t place;  /* where they wait between the two visits */
  uint8_t turn;    /* for an input: lane l reads lane l + turn */
  uint8_t negated; /* and that turn is an odd permutation of the free nodes */
} rg_link;

typedef struct {
  uint16_t members; /* a bit for each slot */
  rg_link links[RG_MAX_RING_SLOTS];
} rg_necklace;

typedef struct {
  int count, places;
  int sets[RG_MAX_RING_SLOTS + 1]; /* how many the tiles hold, by size */
  rg_necklace *tiles;              /* each after those that it reads */
} rg_necklaces;

const rg_necklaces *rg_necklaces_on(int rings);

/* With fewer than 20 slots, the large blocks of two rings would leave too few high nodes. */
static inline int rg_rings_in(int slots) {
  return slots >= 20 ? 2 : slots >= RG_TILE;
}

/* Which node, from 0, stands in that slot and lane. */
static inline int rg_node_in(int slots, int slot, int lane) {
  return slot < rg_rings_in(slots) * RG_TILE ? slot - slot % RG_TILE + (slot + lane) % RG_TILE
                                             : slot;
}

#endif
