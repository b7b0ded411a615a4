/* Keeps the integrals J of forest/constants.h up to date as the set changes. */
#ifndef RG_FOREST_INTEGRALS_H
#define RG_FOREST_INTEGRALS_H

#include "runtime/modular/forest/cube.h"
#include "runtime/modular/vector/contract.h"

enum { LANE_GROUPS = RG_TILE / LANES };

/* Level d is for the set that lacks only the d highest free nodes. Counting down mostly changes
 * the lowest, so a visit costs one update. */
typedef struct {
  uint64_t is_started, free;
  lanes levels[RG_MAX_SLOTS + 1][LANE_GROUPS][RG_ENTRIES];
} integral_stack;
_Static_assert(sizeof(integral_stack) <= RG_WALKER_BYTES, "it is kept in the block's walker");

INLINE void remove_node(modulus m, const rg_forest_constants *c, lanes *restrict to,
                        const lanes *restrict from, int entries, int slot, uint64_t free,
                        int lane) {
  lanes pivot = from[RG_FIRST_SLOT + slot];
  uint64_t is_free = free << RG_FIRST_SLOT;
  for (int t = 0; t < entries; t++, is_free >>= 1) {
    const rg_update *u = &c->updates[slot][t][is_free & 1U];
    to[t] =
        reduce(m, madd_loaded(madd_loaded(zero(), from[t], u->own + lane), pivot, u->pivot + lane));
  }
  to[RG_PLUS_PLUS] = reduce(m, madd(madd(zero(), to[RG_PLUS_PLUS], splat(c->radix)), from[RG_PLUS],
                                    load(c->plus_to_plus_plus[slot] + lane)));
}

/* Afterwards the level for the number of free slots holds that set's integrals. */
INLINE void move_to(integral_stack *stack, modulus m, const rg_forest_constants *c, int slots,
                    uint64_t free) {
  int entries = RG_FIRST_SLOT + slots;
  if (!stack->is_started) {
    for (int group = 0; group < LANE_GROUPS; group++)
      for (int t = 0; t < entries; t++)
        stack->levels[0][group][t] = load(c->full_set[t] + group * LANES);
    stack->is_started = 1;
    stack->free = 0;
  }
  uint64_t pending = free & UINT64_MAX >> __builtin_clzll((free ^ stack->free) | 1U);
  for (int depth = __builtin_popcountll(free ^ pending); pending != 0; depth++) {
    int slot = 63 - __builtin_clzll(pending);
    for (int group = 0; group < LANE_GROUPS; group++)
      remove_node(m, c, stack->levels[depth + 1][group], stack->levels[depth][group], entries, slot,
                  free ^ pending, group * LANES);
    pending ^= 1ULL << slot;
  }
  stack->free = free;
}

#endif
