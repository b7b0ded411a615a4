/* The tables of necklaces.h, which depend on no prime. */
#include "necklaces.h"

#include <assert.h>
#include <pthread.h>

enum { ONE_RING = 36, TWO_RINGS = 8230, RING_MASK = (1 << RG_TILE) - 1 };

static rg_necklace storage[1 + ONE_RING + TWO_RINGS];
static rg_necklaces sets[RG_MAX_RINGS + 1] = {
    {.tiles = storage}, {.tiles = storage + 1}, {.tiles = storage + 1 + ONE_RING}};

/* Moves each member down by `turn` slots. */
static unsigned turned(unsigned set, int turn) {
  unsigned staying = (RING_MASK >> turn) * (1U + (1U << RG_TILE));
  return (set >> turn & staying) | (set << (RG_TILE - turn) & ~staying & UINT16_MAX);
}

/* A necklace goes by its highest bit pattern, so counting down visits supersets first. */
static int turn_to_highest(unsigned set) {
  int best = 0;
  for (int turn = 1; turn < RG_TILE; turn++)
    best = turned(set, turn) > turned(set, best) ? turn : best;
  return best;
}

static int is_odd_turn(unsigned free, int turn) {
  int swaps = 0;
  for (; free != 0; free >>= RG_TILE)
    swaps += __builtin_popcount(free & ((1U << turn) - 1)) *
             __builtin_popcount((free & RING_MASK) >> turn);
  return swaps % 2;
}

/* The place freed last is taken first, since it is still in the cache. */
typedef struct {
  uint16_t tile_of[1 << RG_MAX_RING_SLOTS];
  uint16_t vacant[UINT16_MAX];
  int vacant_count;
} builder;

static void add_tile(rg_necklaces *set, builder *b, int slots, unsigned members) {
  assert(slots >= 0 && slots <= RG_MAX_RING_SLOTS);
  rg_necklace *tile = &set->tiles[set->count];
  b->tile_of[members] = (uint16_t)set->count++;
  tile->members = (uint16_t)members;
  int distinct_lanes = 1;
  while (turned(members, distinct_lanes) != members)
    distinct_lanes++;
  set->sets[__builtin_popcount(members)] += distinct_lanes;
  for (int slot = 0; slot < slots; slot++)
    if (members >> slot & 1U)
      tile->links[slot].place =
          b->vacant_count > 0 ? b->vacant[--b->vacant_count] : (uint16_t)set->places++;
  int first_freed = b->vacant_count;
  for (int slot = slots - 1; slot >= 0; slot--) {
    unsigned source = members | 1U << slot;
    if (source == members)
      continue;
    int turn = turn_to_highest(source);
    const rg_necklace *writer = &set->tiles[b->tile_of[turned(source, turn)]];
    uint16_t place = writer->links[__builtin_ctz(turned(1U << slot, turn))].place;
    unsigned free = ~source & ((1U << slots) - 1);
    tile->links[slot] = (rg_link){place, (uint8_t)turn, (uint8_t)is_odd_turn(free, turn)};
    int known = first_freed; /* a periodic tile reads one place under several turns */
    while (known < b->vacant_count && b->vacant[known] != place)
      known++;
    assert(set->places < UINT16_MAX);
    b->vacant[known] = place;
    b->vacant_count += known == b->vacant_count;
  }
}

const rg_necklaces *rg_necklaces_on(int rings) {
  static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
  static builder b;
  rg_necklaces *set = &sets[rings];
  pthread_mutex_lock(&lock);
  if (set->count == 0) {
    b.vacant_count = 0;
    for (unsigned members = 1U << rings * RG_TILE; members-- > 0;)
      if (turn_to_highest(members) == 0)
        add_tile(set, &b, rings * RG_TILE, members);
  }
  pthread_mutex_unlock(&lock);
  return set;
}
