/* Holds a permutation against the definition of stability. It shares no code with the solver. */
#include "referee.h"

#include "instance.h" /* for the limit alone */

#include <assert.h>
#include <stdbool.h>

static int place(const rg_referee *referee, size_t who, size_t whom) {
  return referee->places[who * referee->people + whom];
}

const char *rg_find_flaw(const rg_referee *referee, const uint16_t *next) {
  bool is_reached[RG_MAX_PEOPLE] = {false};
  assert(referee->people <= RG_MAX_PEOPLE);
  for (size_t who = 0; who < referee->people; who++) {
    size_t after = next[who];
    if (is_reached[after])
      return "someone is in it twice";
    is_reached[after] = true;
    if (place(referee, who, after) == 0 || place(referee, after, who) == 0)
      return "it joins two who do not list each other";
    if (place(referee, after, who) > place(referee, after, next[after]))
      return "someone prefers the one after to the one before";
  }
  for (size_t who = 0; who < referee->people; who++)
    for (const uint16_t *other = referee->lists + who * referee->people; *other != next[who];
         other++) {
      int theirs = place(referee, *other, who);
      if (theirs != 0 && theirs < place(referee, *other, next[*other]))
        return "two would rather have each other";
    }
  return NULL;
}
