/* Where the modular arithmetic keeps a message's rows.
 *
 * Vector lanes run across rows, so every shape of block fills them. The first RG_LOW nodes are
 * low and the others high. The rows that agree on their high members form a group, which is cut
 * into tiles of RG_TILE rows and stored as [tile][lead][block][row of the tile]. Adding a high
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

/* The low nodes of one tile, by slot and row: first the members, then the free nodes. */
typedef struct {
  uint8_t node[RG_LOW][RG_TILE];
  /* For a free slot: the row within the group that has this node too, and its place there. */
  uint16_t source_row[RG_LOW][RG_TILE];
  uint8_t source_lead[RG_LOW][RG_TILE];
  /* Coefficients of the product of 1 - x y over the members and x - z over the free nodes, with
   * one slot left out; the last entry leaves out none. */
  int32_t product[RG_LOW + 1][RG_LOW + 1][RG_TILE];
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
