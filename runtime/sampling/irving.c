/* Irving's algorithm, and Tan's, which carries on past an odd cycle. No entry is ever deleted: a
 * pair is still possible while each of the two ranks the other no later than `last`. */
#include "instance.h"

/* Moves *rank down the list to a pair that is still possible, and returns that person or null.
 * `their_rank` is where they have the asker. */
static inline rg_person *next_possible(rg_instance *instance, rg_person *person, int *rank,
                                       int *their_rank) {
  for (int at = *rank; at <= person->last; at++) {
    rg_arc arc = person->arcs[rg_choice(instance, person, at)];
    rg_person *other = &instance->people[arc.person];
    int ranked = rg_rank(instance, other, arc.back);
    if (ranked <= other->last) {
      *rank = at;
      *their_rank = ranked;
      return other;
    }
  }
  *rank = person->last + 1;
  return NULL;
}

static void make_proposals(rg_instance *instance) {
  for (int i = 0; i < instance->count; i++) {
    rg_person *person = &instance->people[i];
    person->first = person->second = 0;
    person->last = person->degree - 1;
    person->holds = person->place = -1;
  }
  for (int i = 0; i < instance->count; i++)
    for (int proposer = i; proposer >= 0;) {
      rg_person *person = &instance->people[proposer];
      int their_rank = 0;
      rg_person *other = next_possible(instance, person, &person->first, &their_rank);
      if (other == NULL) /* alone in every stable matching */
        break;
      int rejected = other->holds;
      other->holds = proposer;
      other->last = their_rank;
      proposer = rejected;
    }
}

static inline rg_person *second_choice(rg_instance *instance, rg_person *person, int *their_rank) {
  if (person->second <= person->first)
    person->second = person->first + 1;
  return next_possible(instance, person, &person->second, their_rank);
}

/* Each of the rotation moves on to their second choice. False if that empties a list. Tan showed
 * that the rotation is then an odd cycle whose people list only their two neighbours, so `first`
 * and `last` have just changed places, and no one else is touched. */
static bool eliminate_rotation(rg_instance *instance, const int *rotation, int length) {
  for (int i = 0; i < length; i++) {
    rg_person *person = &instance->people[rotation[i]];
    rg_arc arc = person->arcs[person->choice[person->second]];
    rg_person *other = &instance->people[arc.person];
    person->first = person->second;
    other->holds = rotation[i];
    other->last = other->rank[arc.back];
  }
  for (int i = 0; i < length; i++)
    if (instance->people[rotation[i]].first > instance->people[rotation[i]].last)
      return false;
  return true;
}

/* Lengthens the path from `current` until it meets itself, and returns the place where it does. */
static inline int find_rotation(rg_instance *instance, int current, int *length) {
  for (int their_rank = 0; instance->people[current].place < 0;) {
    rg_person *person = &instance->people[current];
    person->place = *length;
    instance->path[(*length)++] = current;
    current = second_choice(instance, person, &their_rank)->holds;
  }
  return instance->people[current].place;
}

/* The path that led to a rotation holds, but for its last step, for as long as its first person has
 * a choice. Keeping it is what bounds the time by n^2. */
static inline bool reduce_lists(rg_instance *instance, bool stops_at_odd_cycle) {
  bool is_solvable = true;
  make_proposals(instance);
  for (int i = 0; i < instance->count; i++) {
    int length = 0;
    for (int current = i; instance->people[i].first < instance->people[i].last;) {
      int start = find_rotation(instance, current, &length);
      if (!eliminate_rotation(instance, instance->path + start, length - start)) {
        if (stops_at_odd_cycle)
          return false;
        is_solvable = false;
      }
      do {
        current = instance->path[--length];
        instance->people[current].place = -1;
      } while (length > 0 && length >= start);
    }
    while (length > 0)
      instance->people[instance->path[--length]].place = -1;
  }
  return is_solvable;
}

bool rg_is_solvable(rg_instance *instance) {
  return reduce_lists(instance, true);
}

bool rg_find_partition(rg_instance *instance) {
  return reduce_lists(instance, false);
}
