/* Holds a permutation against the definition of stability. It shares no code with the solver. */
#ifndef RG_REFEREE_H
#define RG_REFEREE_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
  size_t people;
  uint16_t *lists;  /* a row of `people` for each, best first, that ends with its owner */
  uint16_t *places; /* a row for each: where they list everyone, from 1; or 0 */
} rg_referee;

/* Returns null if it is stable, and else what is wrong. `next` gives for each the neighbour on
 * their cycle whom they like less. */
const char *rg_find_flaw(const rg_referee *referee, const uint16_t *next);

#endif
