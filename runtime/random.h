/* Seeded random bits, the same on every machine. */
#ifndef RG_RANDOM_H
#define RG_RANDOM_H

#include <stdint.h>

/* SplitMix64, with the constants of Steele, Lea and Flood's generator as Vigna gives it. */
static inline uint64_t rg_next_random(uint64_t *state) {
  uint64_t bits = *state += 0x9e3779b97f4a7c15ULL;
  bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9ULL;
  bits = (bits ^ bits >> 27) * 0x94d049bb133111ebULL;
  return bits ^ bits >> 31;
}

#endif
