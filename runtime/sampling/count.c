/* Counts solvable instances: in a random sample, or among all. */
#include "count.h"

static int visit_solvable(rg_instance *instance, uint64_t index, void *context) {
  (void)index;
  (void)context;
  return rg_is_solvable(instance);
}

int64_t rg_count_sample(const rg_sample *sample) {
  return rg_visit_sample(sample, visit_solvable, NULL);
}

static void swap_choices(rg_person *person, int a, int b) {
  uint16_t arc = person->choice[a];
  person->choice[a] = person->choice[b];
  person->choice[b] = arc;
  person->rank[person->choice[a]] = (uint16_t)a;
  person->rank[arc] = (uint16_t)b;
}

/* Runs through every way to complete the lists, from that person's entry `rank` on. */
static int64_t count_from(rg_instance *instance, int who, int rank) {
  for (; who < instance->count && rank + 1 >= instance->people[who].degree; who++)
    rank = 0;
  if (who == instance->count)
    return rg_is_solvable(instance);
  rg_person *person = &instance->people[who];
  int64_t solvable = 0;
  for (int other = rank; other < person->degree; other++) {
    swap_choices(person, rank, other);
    solvable += count_from(instance, who, rank + 1);
    swap_choices(person, rank, other);
  }
  return solvable;
}

int64_t rg_count_all(const rg_network *network) {
  rg_instance instance;
  if (!rg_instance_init(&instance, network))
    return RG_NO_MEMORY;
  rg_instance_rank_in_order(&instance);
  int64_t solvable = count_from(&instance, 0, 0);
  rg_instance_free(&instance);
  return solvable;
}
