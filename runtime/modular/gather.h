/* Reads the lead's values at a tile's free nodes, for any instruction set: see contract.h. */
#ifndef RG_GATHER_H
#define RG_GATHER_H

#include "contract.h"

typedef struct {
  const rg_column *values;
  size_t block, lead_stride, last_tile;
  int marked, terms;
} lead_message;

typedef struct {
  ALIGNED rg_column picked[RG_LOW * RG_COLUMNS];
  const rg_column *at[RG_MAX_NODES]; /* by free node, ascending */
} lead_values;

static lead_message lead_message_of(const rg_run *run, rg_ref in) {
  return (lead_message){.values = (const rg_column *)rg_values(run, in),
                        .block = (size_t)in->block,
                        .lead_stride = rg_lead_stride(in),
                        .last_tile = rg_stored_rows(in->nodes, in->bulk) / RG_TILE - 1,
                        .marked = in->marked,
                        .terms = in->nodes - in->bulk + 1};
}

/* A padding row may ask for a tile past the end; any values will do for it. */
INLINE const rg_column *lead_block(const lead_message *in, size_t tile, size_t lead) {
  tile = tile < in->last_tile ? tile : in->last_tile;
  return in->values + lead * in->lead_stride + tile * in->block;
}

INLINE void pick_columns(rg_column *restrict to, const lead_message *in, size_t first_tile,
                         size_t first, size_t columns, const rg_source *restrict sources,
                         const int count) {
  const uint32_t *from[RG_TILE];
#pragma GCC unroll 8
  for (int s = 0; s < count; s++)
    from[s] = lead_block(in, first_tile + sources[s].tile, sources[s].lead)[first];
  for (size_t j = 0; j < columns; j++)
    pick_lanes(to[j], from, j * RG_TILE, sources, count);
}

static void gather_lead(const rg_pass *pass, const rg_cell *cell, const lead_message *in,
                        size_t columns, lead_values *values) {
  const rg_group *group = cell->group;
  const rg_sources *sources =
      pass->patterns->tiles[cell->pattern].sources[in->marked] + group->low_members;
  for (int i = 0; i < in->terms; i++)
    values->at[i] =
        lead_block(in, group->source_tile[i] + (size_t)cell->index, group->source_lead[i]) +
        cell->first;
  for (int i = 0; i < pass->low - group->low_members && i < in->terms; i++) {
    rg_column *to = values->picked + (size_t)i * columns;
    values->at[i] = (const rg_column *)to;
#pragma GCC unroll 8
    for (int count = 1; count <= RG_TILE; count++)
      if (sources[i].count == count)
        pick_columns(to, in, group->source_tile[i], cell->first, columns, sources[i].from, count);
  }
}

/* Asks for part `part` of `parts` of what a later tile will read. Few requests can be under way at
 * once, so a step spreads the parts over its arithmetic. */
static void prefetch_lead(const rg_pass *pass, const rg_cell *cell, const lead_message *in,
                          int part, int parts) {
  const rg_group *group = cell->ahead;
  size_t low_free = (size_t)(pass->low - group->low_members);
  for (size_t i = (size_t)part; i < (size_t)in->terms; i += (size_t)parts) {
    size_t tile = (size_t)cell->ahead_index;
    size_t lead = group->source_lead[i];
    if (i < low_free) { /* the group's tiles share out all the blocks of their low source */
      uint32_t share = (uint32_t)(tile * low_free + i);
      tile = share / ((uint32_t)group->low_members + 1);
      lead = share % ((uint32_t)group->low_members + 1);
    }
    const rg_column *block = lead_block(in, group->source_tile[i] + tile, lead) + cell->first;
    for (int j = 0; j <= cell->columns; j += 2)
      __builtin_prefetch(block + j, 0, 2);
  }
}

#endif
