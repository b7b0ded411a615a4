/* Where the modular arithmetic keeps a message's rows.
 *
 * Vector lanes run across rows, so every shape of block fills them. The first RG_LOW nodes are
 * low and the others high. The rows that agree on their high members form a group, which is cut
 * into tiles of RG_TILE rows and stored as [lead][tile][block][row of the tile]. Adding a high
 * node to a tile's rows gives another whole tile; only low nodes need a gather. Groups come in
 * the order of their bit patterns, so a message on fewer nodes is a prefix of one on more.
 * A message without a bulk has one row and no padding. */
#ifndef RG_LAYOUT_H
#define RG_LAYOUT_H

#include <stddef.h>
#include <stdint.h>

enum {
  RG_TILE = 8,
  RG_LOW = 8,
  RG_LOW_TILES = 35, /* the sum of ceil(C(RG_LOW, j) / RG_TILE) over j */
  RG_MAX_NODES = 40,
  RG_MAX_HIGH = RG_MAX_NODES - RG_LOW,
  RG_MAX_PLANNED_NODES = 64,
};

/* Some of a tile's rows, with one more low node, lie in this tile and lead of their group. */
typedef struct {
  int32_t lanes[RG_TILE]; /* for each of those rows its lane there, with the sign bit set */
  uint8_t tile, lead;
} rg_source;

typedef struct {
  int count;
  rg_source from[RG_TILE];
} rg_sources;

/* The low nodes of one tile, in slots: first the members, then the free nodes. A member u has the
 * factor 1 - x u, and a free node a has x - a. */
typedef struct {
  int members;
  uint8_t node[RG_LOW][RG_TILE];
  rg_sources sources[2][RG_LOW]; /* of a free slot, in an unmarked and in a marked message */
  /* By power of x: the product of the factors without each slot's, and last with all. */
  int32_t product[RG_LOW + 1][RG_LOW + 1][RG_TILE];
  int32_t member_product[RG_LOW + 1][RG_TILE];
  int32_t free_product[RG_LOW + 1][RG_TILE]; /* top term first */
} rg_pattern;

typedef struct {
  int first[RG_LOW + 2]; /* the tiles with j members are first[j] to first[j + 1] - 1 */
  rg_pattern tiles[RG_LOW_TILES];
} rg_patterns;

typedef struct {
  uint64_t rows[RG_MAX_PLANNED_NODES + 1][RG_MAX_PLANNED_NODES + 2];  /* by nodes and bulk */
  uint64_t tiles[RG_MAX_PLANNED_NODES + 1][RG_MAX_PLANNED_NODES + 2]; /* by nodes and bulk */
} rg_counts;

const rg_counts *rg_layout_counts(void);
const rg_patterns *rg_layout_patterns(int low_nodes);

/* Rows, padding included. */
uint64_t rg_stored_rows(int nodes, int bulk);

#endif
