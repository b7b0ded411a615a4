/* Moves a tile's strands between memory and lanes. */
#ifndef RG_FOREST_STRANDS_H
#define RG_FOREST_STRANDS_H

#include "runtime/modular/forest/cube.h"
#include "runtime/modular/vector/contract.h"

enum {
  SPARE_BITS = 32 - RG_PRIME_BITS,
  LINE = 64,
  UPCOMING = (RG_MAX_SLOTS - RG_TILE) * RG_MAX_COLUMNS,
};
_Static_assert(RG_CARRIERS *SPARE_BITS >= RG_PRIME_BITS, "a strand must fit");
_Static_assert(RG_VISITS * sizeof(rg_column) / LINE == 2, "a column takes two cache lines");

typedef uint32_t whole_column __attribute__((vector_size(sizeof(rg_column)), may_alias));

/* The last strands go into the spare bits of the first. */
INLINE void pack(rg_column *packed, const rg_column *plain, const int strands) {
  const whole_column *from = (const whole_column *)plain;
  whole_column *to = (whole_column *)packed;
  const int kept = rg_packed_strands(strands);
#pragma GCC unroll 2
  for (int hidden = kept; hidden < strands; hidden++) {
    whole_column guest = from[hidden];
#pragma GCC unroll 5
    for (int c = 0, at = (hidden - kept) * RG_CARRIERS; c < RG_CARRIERS; c++, at++)
      to[at] = from[at] | guest >> c * SPARE_BITS << RG_PRIME_BITS;
  }
#pragma GCC unroll 4
  for (int at = (strands - kept) * RG_CARRIERS; at < kept; at++)
    to[at] = from[at];
}

INLINE void unpack(rg_column *plain, const rg_column *packed, const int strands) {
  const whole_column *from = (const whole_column *)packed;
  whole_column *to = (whole_column *)plain;
  const int kept = rg_packed_strands(strands);
#pragma GCC unroll 2
  for (int hidden = kept; hidden < strands; hidden++) {
    whole_column guest = {0};
#pragma GCC unroll 5
    for (int c = 0, at = (hidden - kept) * RG_CARRIERS; c < RG_CARRIERS; c++, at++) {
      whole_column carrier = from[at];
      guest |= carrier >> RG_PRIME_BITS << c * SPARE_BITS;
      to[at] = carrier & ((1U << RG_PRIME_BITS) - 1);
    }
    to[hidden] = guest;
  }
#pragma GCC unroll 4
  for (int at = (strands - kept) * RG_CARRIERS; at < kept; at++)
    to[at] = from[at];
}

/* Where one tile's strands come from and go to. */
typedef struct {
  int k, s;                                      /* free slots, and members */
  int free[RG_MAX_SLOTS], member[RG_MAX_SLOTS];  /* as entries */
  int negated[RG_MAX_SLOTS], turn[RG_MAX_SLOTS]; /* of each input */
  const rg_column *source[RG_MAX_SLOTS];
  rg_column *target[RG_MAX_SLOTS];
  unsigned upcoming_count;
  const char *upcoming[UPCOMING]; /* pairs of cache lines that the next tile will need */
  ALIGNED rg_column staged[RG_MAX_SLOTS * RG_MAX_STRANDS]; /* of the high slots, unpacked */
} tile_strands;

INLINE rg_column *place_of(const rg_block *block, rg_link link, const int strands) {
  return block->places + (size_t)link.place * strands;
}

INLINE rg_column *edge_of(const rg_block *block, int slot, int index, const int strands) {
  return block->edges[slot] + (size_t)index * rg_packed_strands(strands);
}

/* Where there is nothing to pack, a high slot is used where it lies. */
INLINE bool is_packed(const int strands) {
  return rg_packed_strands(strands) < strands;
}

INLINE rg_column *unpacked(tile_strands *self, const rg_block *block, int slot, int index,
                           const int strands) {
  return is_packed(strands) ? self->staged + slot * strands : edge_of(block, slot, index, strands);
}

/* An input changes its sign with each free slot below it. */
INLINE void open_tile(tile_strands *self, const rg_block *block, int index, uint64_t free,
                      const int strands) {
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
    self->source[k] = (const rg_column *)place_of(block, link, strands);
  }
  for (uint64_t left = free & ~rings; left != 0; left &= left - 1, k++) {
    int slot = __builtin_ctzll(left);
    rg_column *plain = unpacked(self, block, slot, index, strands);
    if (is_packed(strands))
      unpack(plain, (const rg_column *)edge_of(block, slot, index, strands), strands);
    self->free[k] = RG_FIRST_SLOT + slot;
    self->negated[k] = k & 1;
    self->turn[k] = 0;
    self->source[k] = (const rg_column *)plain;
  }
  for (uint64_t left = block->high_members | tile->members; left != 0; left &= left - 1, s++) {
    int slot = __builtin_ctzll(left);
    self->member[s] = RG_FIRST_SLOT + slot;
    self->target[s] = slot < block->ring_slots ? place_of(block, tile->links[slot], strands)
                                               : unpacked(self, block, slot, index, strands);
  }
  self->k = k;
  self->s = s;
}

INLINE void close_tile(const tile_strands *self, const rg_block *block, int index,
                       const int strands) {
  for (uint64_t left = block->high_members; left != 0 && is_packed(strands); left &= left - 1) {
    int slot = __builtin_ctzll(left);
    pack(edge_of(block, slot, index, strands), self->staged + slot * strands, strands);
  }
}

/* The highest slots first, since their strands are the least likely to be in a cache. */
INLINE void list_upcoming(tile_strands *self, const rg_block *block, int index, const int strands) {
  const rg_necklace *tile = &block->necklaces->tiles[index];
  __builtin_prefetch(tile + 3);
  const char **entry = self->upcoming;
  for (int slot = block->slots - 1; slot >= RG_TILE; slot--) {
    rg_column *first = slot < block->ring_slots ? place_of(block, tile->links[slot], strands)
                                                : edge_of(block, slot, index, strands);
#pragma GCC unroll 3
    for (int strand = 0; strand < strands; strand += RG_VISITS)
      *entry++ = (const char *)first + strand * sizeof *first;
  }
  self->upcoming_count = (unsigned)(entry - self->upcoming);
}

/* The hot loop calls this once a round: asking for all lines at once would stall it. */
INLINE void prefetch_upcoming(const tile_strands *self, unsigned round) {
  if (round < self->upcoming_count) {
    __builtin_prefetch(self->upcoming[round]);
    __builtin_prefetch(self->upcoming[round] + LINE);
  }
}

#endif
