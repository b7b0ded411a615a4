/* Moves the forest's pairs between memory and lanes. */
#ifndef RG_FOREST_PAIRS_H
#define RG_FOREST_PAIRS_H

#include "runtime/modular/forest/constants.h"
#include "runtime/modular/vector/contract.h"

#include <string.h>

enum {
  SPARE_BITS = 32 - RG_PRIME_BITS,
  CARRIERS = 5,
  LAST_COLUMN = RG_PAIR_COLUMNS - 1,
  LINE = 64,
  UPCOMING = 64
};
_Static_assert(CARRIERS *SPARE_BITS >= RG_PRIME_BITS, "the last column must fit");
_Static_assert(2 * (RG_MAX_SLOTS - RG_TILE) <= UPCOMING, "each slot has two entries");

typedef uint32_t whole_column __attribute__((vector_size(sizeof(rg_column)), may_alias));

INLINE void pack(rg_packed_pairs *packed, const rg_pairs *pairs) {
  const whole_column *from = (const whole_column *)pairs;
  whole_column *to = (whole_column *)packed;
  whole_column last = from[LAST_COLUMN];
#pragma GCC unroll 7
  for (int c = 0; c < LAST_COLUMN; c++)
    if (c < CARRIERS)
      to[c] = from[c] | last >> c * SPARE_BITS << RG_PRIME_BITS;
    else
      to[c] = from[c];
}

INLINE void unpack(rg_pairs *pairs, const rg_packed_pairs *packed) {
  const whole_column *from = (const whole_column *)packed;
  whole_column *to = (whole_column *)pairs;
  whole_column last = {0};
#pragma GCC unroll 7
  for (int c = 0; c < LAST_COLUMN; c++) {
    if (c < CARRIERS)
      last |= from[c] >> RG_PRIME_BITS << c * SPARE_BITS;
    to[c] = from[c] & (c < CARRIERS ? (1U << RG_PRIME_BITS) - 1 : UINT32_MAX);
  }
  to[LAST_COLUMN] = last;
}

/* Where one tile's pairs come from and go to. */
typedef struct {
  int k, s;                                      /* free slots, and members */
  int free[RG_MAX_SLOTS], member[RG_MAX_SLOTS];  /* as entries */
  int negated[RG_MAX_SLOTS], turn[RG_MAX_SLOTS]; /* of each input */
  const rg_pairs *source[RG_MAX_SLOTS];
  rg_pairs *target[RG_MAX_SLOTS];
  unsigned upcoming_count;
  const char *upcoming[UPCOMING];        /* pairs of cache lines that the next tile will need */
  ALIGNED rg_pairs staged[RG_MAX_SLOTS]; /* of the high slots, unpacked */
} tile_pairs;

/* An input changes its sign with each free slot below it. */
INLINE void open_tile(tile_pairs *self, const rg_block *block, int index, uint64_t free) {
  const rg_necklace *tile = &block->necklaces->tiles[index];
  const uint64_t rings = (1ULL << block->ring_slots) - 1;
  int k = 0;
  int s = 0;
  for (uint64_t left = free & rings; left != 0; left &= left - 1, k++) {
    int slot = __builtin_ctzll(left);
    rg_link link = tile->links[slot];
    self->free[k] = RG_FIRST_SLOT + slot;
    self->negated[k] = (k & 1) ^ link.negated;
    self->turn[k] = link.turn;
    self->source[k] = (const rg_pairs *)&block->places[link.place];
  }
  for (uint64_t left = free & ~rings; left != 0; left &= left - 1, k++) {
    int slot = __builtin_ctzll(left);
    unpack(&self->staged[slot], (const rg_packed_pairs *)&block->edges[slot][index]);
    self->free[k] = RG_FIRST_SLOT + slot;
    self->negated[k] = k & 1;
    self->turn[k] = 0;
    self->source[k] = (const rg_pairs *)&self->staged[slot];
  }
  for (uint64_t left = block->high_members | tile->members; left != 0; left &= left - 1, s++) {
    int slot = __builtin_ctzll(left);
    self->member[s] = RG_FIRST_SLOT + slot;
    self->target[s] =
        slot < block->ring_slots ? &block->places[tile->links[slot].place] : &self->staged[slot];
  }
  self->k = k;
  self->s = s;
}

INLINE void close_tile(const tile_pairs *self, const rg_block *block, int index) {
  for (uint64_t left = block->high_members; left != 0; left &= left - 1) {
    int slot = __builtin_ctzll(left);
    pack(&block->edges[slot][index], (const rg_pairs *)&self->staged[slot]);
  }
}

/* The highest slots first, since their pairs are the least likely to be in a cache. */
INLINE void list_upcoming(tile_pairs *self, const rg_block *block, int index) {
  const rg_necklace *tile = &block->necklaces->tiles[index];
  __builtin_prefetch(&block->necklaces->tiles[(index + 3) % block->necklaces->count]);
  const char **entry = self->upcoming;
  for (int slot = block->slots - 1; slot >= RG_TILE; slot--, entry += 2) {
    entry[0] = slot < block->ring_slots ? (const char *)&block->places[tile->links[slot].place]
                                        : (const char *)&block->edges[slot][index];
    entry[1] = entry[0] + 2 * LINE;
  }
  self->upcoming_count = (unsigned)(entry - self->upcoming);
}

/* The hot loop calls this once a round: asking for all lines at once would stall it. */
INLINE void prefetch_upcoming(const tile_pairs *self, unsigned round) {
  if (round < self->upcoming_count) {
    __builtin_prefetch(self->upcoming[round]);
    __builtin_prefetch(self->upcoming[round] + LINE);
  }
}

#endif
