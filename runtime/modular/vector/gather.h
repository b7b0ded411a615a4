/* Brings a tile's data to the arithmetic, for any instruction set: see contract.h. */
#ifndef RG_GATHER_H
#define RG_GATHER_H

#include "contract.h"

typedef struct {
  ALIGNED rg_column picked[RG_LOW * RG_COLUMNS];
  const rg_column *at[RG_MAX_NODES]; /* by free node, ascending */
} lead_values;

/* In the group's low source. A padding row may ask for a tile past the end; any will do for it. */
INLINE const rg_column *low_block(const rg_input *in, const rg_group *group, size_t tile,
                                  size_t lead) {
  tile += group->low_source;
  return in->values + lead * in->lead_stride +
         (tile < in->last_tile ? tile : in->last_tile) * in->block;
}

INLINE void pick_columns(rg_column *restrict to, const rg_input *in, const rg_cell *cell,
                         size_t columns, const rg_source *restrict sources, const int count) {
  const uint32_t *from[RG_TILE];
#pragma GCC unroll 8
  for (int s = 0; s < count; s++)
    from[s] = low_block(in, cell->group, sources[s].tile, sources[s].lead)[cell->first];
  for (size_t j = 0; j < columns; j++)
    pick_lanes(to[j], from, j * RG_TILE, sources, count);
}

static void gather_lead(const rg_pass *pass, const rg_cell *cell, int input, size_t columns,
                        lead_values *values) {
  const rg_input *in = &pass->inputs[input];
  const rg_group *group = cell->group;
  const rg_sources *sources =
      pass->patterns->tiles[cell->pattern].sources[in->lead_stride != 0] + group->low_members;
  const size_t offset = (size_t)cell->index * in->block + cell->first;
  const int terms = in->terms;
  int i = 0;
  for (; i < pass->low - group->low_members && i < terms; i++) {
    rg_column *to = values->picked + (size_t)i * columns;
    values->at[i] = (const rg_column *)to;
#pragma GCC unroll 8
    for (int count = 1; count <= RG_TILE; count++)
      if (sources[i].count == count)
        pick_columns(to, in, cell, columns, sources[i].from, count);
  }
  for (; i < terms; i++)
    values->at[i] = group->high_source[input][i] + offset;
}

/* Asks for part `part` of `parts` of what a later tile will read. Few requests can be under way at
 * once, so a step spreads the parts over its arithmetic. */
static void prefetch_inputs(const rg_pass *pass, const rg_cell *cell, int part, int parts) {
  const rg_group *group = cell->ahead;
  const uint32_t tile = (uint32_t)cell->ahead_index;
  const uint32_t low_free = (uint32_t)(pass->low - group->low_members);
  const uint32_t low_leads = (uint32_t)group->low_members + 1;
  for (int input = 0; input < pass->input_count; input++) {
    const rg_input *in = &pass->inputs[input];
    for (uint32_t i = (uint32_t)part; i < (uint32_t)in->terms; i += (uint32_t)parts) {
      uint32_t share = tile * low_free + i; /* a group's tiles share out all of its low source */
      const rg_column *block = i < low_free
                                   ? low_block(in, group, share / low_leads, share % low_leads)
                                   : group->high_source[input][i] + tile * in->block;
      for (int j = 0; j <= cell->columns; j += 2)
        __builtin_prefetch(block + cell->first + j, 0, 2);
    }
  }
}

/* For the tile after next, since a store must fetch its line first. */
INLINE void prefetch_output(const rg_pass *pass, const rg_cell *cell, size_t piece) {
  const rg_column *block = cell->out + piece * cell->out_stride + 2 * pass->out->block;
  for (int j = 0; j <= cell->columns + 1; j += 2)
    __builtin_prefetch(block + j, 1, 2);
}

#endif
