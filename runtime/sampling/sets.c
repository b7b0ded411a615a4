/* Decides on the earliest open rotation, and splits what stays open into the parts that are tied.
 */
#include "sets.h"

#include <stdlib.h>

enum {
  MAX_STEPS = 1 << 30,
  MAX_ROTATIONS = 4096, /* bounds the depth of the recursion */
};
static const double MAX_SETS = 1e140; /* so that sums of squares stay finite */

typedef struct {
  const rg_rotations *found;
  double *with;
  int *is_decided;
  int *trail, trail_length; /* the decided, in order */
  int *queue, *seen, search;
  int64_t steps;
} counter;

static void decide(counter *c, int rotation) {
  if (!c->is_decided[rotation]) {
    c->is_decided[rotation] = true;
    c->trail[c->trail_length++] = rotation;
  }
}

static void undo(counter *c, int trail_length) {
  while (c->trail_length > trail_length)
    c->is_decided[c->trail[--c->trail_length]] = false;
}

static void decide_later(counter *c, int rotation, bool is_rival) {
  const rg_link *links = c->found->links;
  for (int link = c->found->rotations[rotation].later; link != RG_NONE; link = links[link].next) {
    c->steps++;
    if (links[link].is_rival == is_rival)
      decide(c, links[link].other);
  }
}

/* Rules out its rivals, or those that need it; and all that need those. False if there are none. */
static bool rule_out(counter *c, int rotation, bool is_rival) {
  int start = c->trail_length;
  decide_later(c, rotation, is_rival);
  for (int next = start; next < c->trail_length; next++)
    decide_later(c, c->trail[next], false);
  return c->trail_length > start;
}

/* Marks as seen the open rotations that are tied to this one. */
static void search_from(counter *c, int start) {
  const rg_link *links = c->found->links;
  int length = 0;
  c->queue[length++] = start;
  c->seen[start] = ++c->search;
  for (int next = 0; next < length; next++) {
    const rg_rotation *rotation = &c->found->rotations[c->queue[next]];
    for (int side = 0; side < 2; side++)
      for (int link = side ? rotation->later : rotation->earlier; link != RG_NONE;
           link = links[link].next) {
        int other = links[link].other;
        c->steps++;
        if (!c->is_decided[other] && c->seen[other] != c->search) {
          c->seen[other] = c->search;
          c->queue[length++] = other;
        }
      }
  }
}

/* Moves the members with that mark to the front, and returns how many they are. */
static int gather(int *members, int size, const int *marks, int mark) {
  int count = 0;
  for (int i = 0; i < size; i++)
    if (marks[members[i]] == mark) {
      int member = members[i];
      members[i] = members[count];
      members[count++] = member;
    }
  return count;
}

/* Each set of these members stands for `weight` sets of all the rotations. */
static rg_set_counts count_open(counter *c, int *members, int size, double weight);

static rg_set_counts count_tied(counter *c, int *members, int size, double weight) {
  int earliest = members[0];
  for (int i = 1; i < size; i++)
    earliest = members[i] < earliest ? members[i] : earliest;
  int before = c->trail_length;
  decide(c, earliest);
  rule_out(c, earliest, false);
  rg_set_counts left_out = count_open(c, members, size, weight);
  rg_set_counts halfway = rule_out(c, earliest, true) ? count_open(c, members, size, 0) : left_out;
  undo(c, before + 1);
  rule_out(c, earliest, true);
  rg_set_counts made = count_open(c, members, size, weight);
  undo(c, before);
  if (c->with != NULL && weight > 0)
    c->with[earliest] += weight * made.sets;
  return (rg_set_counts){left_out.sets + made.sets,
                         left_out.permutations + halfway.permutations + made.permutations};
}

/* Each part's weight has the other's count in it, so the smaller is gone through twice. */
static rg_set_counts count_apart(counter *c, int *small, int small_size, int *large, int large_size,
                                 double weight) {
  rg_set_counts few = count_open(c, small, small_size, 0);
  rg_set_counts many = count_open(c, large, large_size, weight * few.sets);
  if (weight > 0)
    count_open(c, small, small_size, weight * many.sets);
  return (rg_set_counts){few.sets * many.sets, few.permutations * many.permutations};
}

static rg_set_counts count_open(counter *c, int *members, int size, double weight) {
  c->steps += size;
  size = gather(members, size, c->is_decided, false);
  if (size == 0 || c->steps > MAX_STEPS)
    return (rg_set_counts){1, 1};
  search_from(c, members[0]);
  int tied = gather(members, size, c->seen, c->search);
  int rest = size - tied;
  return rest == 0     ? count_tied(c, members, size, weight)
         : tied < rest ? count_apart(c, members, tied, members + tied, rest, weight)
                       : count_apart(c, members + tied, rest, members, tied, weight);
}

int rg_count_sets(const rg_rotations *found, rg_set_counts *counts, double *with) {
  int size = found->count;
  if (size > MAX_ROTATIONS)
    return RG_TOO_TANGLED;
  int *members = calloc(5 * (size_t)size + 1, sizeof *members);
  if (members == NULL)
    return RG_NO_MEMORY;
  counter c = {.found = found,
               .with = with,
               .is_decided = members + size,
               .trail = members + 2 * size,
               .queue = members + 3 * size,
               .seen = members + 4 * size};
  for (int rotation = 0; rotation < size; rotation++) {
    members[rotation] = rotation;
    c.is_decided[rotation] = found->rotations[rotation].is_barred;
  }
  *counts = count_open(&c, members, size, with != NULL);
  free(members);
  bool is_finite = counts->sets < MAX_SETS && counts->permutations < MAX_SETS * MAX_SETS;
  return c.steps <= MAX_STEPS && is_finite ? 0 : RG_TOO_TANGLED;
}
