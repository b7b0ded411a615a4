/* Arithmetic on lists of axes, for every arithmetic. */
#include "messages.h"

long long rg_entries(const rg_axis *axes) {
  long long entries = 1;
  for (; axes->size != 0; axes++)
    entries *= axes->size;
  return entries;
}

long long rg_place(long long index, const rg_axis *axes) {
  long long place = 0;
  for (; axes->size != 0; index /= axes->size, axes++)
    place += index % axes->size * axes->stride;
  return place;
}
