/* Irving's algorithm against a search of all matchings, on seeded random networks. */
#include "runtime/sampling/instance.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

enum { MAX_PEOPLE = 9, ALONE = -1, UNDECIDED = -2 };

typedef struct {
  int people;
  int rank[MAX_PEOPLE][MAX_PEOPLE]; /* -1 if the two are not neighbours */
  int partner[MAX_PEOPLE];
} search;

static bool would_leave_for(const search *s, int who, int other) {
  return s->partner[who] == ALONE || s->rank[who][other] < s->rank[who][s->partner[who]];
}

static bool has_stable_matching(search *s, int who) {
  if (who == s->people) {
    for (int a = 0; a < s->people; a++)
      for (int b = 0; b < a; b++)
        if (s->rank[a][b] >= 0 && would_leave_for(s, a, b) && would_leave_for(s, b, a))
          return false;
    return true;
  }
  if (s->partner[who] != UNDECIDED)
    return has_stable_matching(s, who + 1);
  s->partner[who] = ALONE;
  bool found = has_stable_matching(s, who + 1);
  for (int other = who + 1; other < s->people && !found; other++)
    if (s->rank[who][other] >= 0 && s->partner[other] == UNDECIDED) {
      s->partner[who] = other;
      s->partner[other] = who;
      found = has_stable_matching(s, who + 1);
      s->partner[other] = UNDECIDED;
    }
  s->partner[who] = UNDECIDED;
  return found;
}

static bool by_search(const rg_instance *instance) {
  search s = {.people = instance->count};
  for (int a = 0; a < s.people; a++) {
    s.partner[a] = UNDECIDED;
    for (int b = 0; b < s.people; b++)
      s.rank[a][b] = -1;
    for (int arc = 0; arc < instance->people[a].degree; arc++)
      s.rank[a][instance->people[a].arcs[arc].person] = instance->people[a].rank[arc];
  }
  return has_stable_matching(&s, 0);
}

static void agrees_with_a_search(void **state) {
  (void)state;
  uint32_t random = 1;
  int outcomes[2] = {0};
  for (int round = 0; round < 360; round++) {
    int people = 1 + round % MAX_PEOPLE;
    uint16_t edges[MAX_PEOPLE * MAX_PEOPLE][2];
    size_t count = 0;
    for (int a = 0; a < people; a++)
      for (int b = 0; b < a; b++) {
        random = random * 1664525 + 1013904223;
        edges[count][0] = (uint16_t)a;
        edges[count][1] = (uint16_t)b;
        count += random >> 30 != 0;
      }
    rg_network network;
    rg_instance instance;
    assert_true(rg_network_init(&network, people, round % 2 ? NULL : edges, count));
    assert_true(rg_instance_init(&instance, &network));
    for (uint64_t number = 0; number < 100; number++) {
      rg_instance_draw(&instance, (uint64_t)round, number);
      bool solvable = by_search(&instance);
      assert_int_equal(rg_is_solvable(&instance), solvable);
      outcomes[solvable]++;
    }
    rg_instance_free(&instance);
    rg_network_free(&network);
  }
  assert_true(outcomes[false] > 1000 && outcomes[true] > 1000);
}

static void lists_drawn_on_demand_are_permutations(void **state) {
  (void)state;
  rg_network network;
  rg_instance instance;
  assert_true(rg_network_init(&network, 100, NULL, 0));
  assert_true(rg_instance_init(&instance, &network));
  for (uint64_t number = 0; number < 20; number++) {
    rg_instance_draw(&instance, 1, number);
    bool solvable = rg_is_solvable(&instance);
    for (rg_person *person = instance.people; person < instance.people + 100; person++)
      for (int rank = 0; rank < person->degree; rank++)
        assert_int_equal(rg_rank(&instance, person, rg_choice(&instance, person, rank)), rank);
    assert_int_equal(rg_is_solvable(&instance), solvable);
  }
  rg_instance_free(&instance);
  rg_network_free(&network);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(agrees_with_a_search),
                                     cmocka_unit_test(lists_drawn_on_demand_are_permutations)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
