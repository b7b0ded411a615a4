/* Counts solvable instances: in a random sample, or among all. */
#include "count.h"

#include "runtime/parallel.h"

#include <stdatomic.h>

typedef struct {
  const rg_network *network;
  uint64_t seed, end, batch;
  atomic_uint_fast64_t next, solvable;
} sample;

static void solve_batches(void *context, uint64_t worker) {
  (void)worker;
  sample *s = context;
  rg_instance instance;
  if (!rg_instance_init(&instance, s->network))
    return;
  uint64_t solvable = 0;
  for (uint64_t first; (first = atomic_fetch_add(&s->next, s->batch)) < s->end;)
    for (uint64_t number = first; number < first + s->batch && number < s->end; number++) {
      rg_instance_draw(&instance, s->seed, number);
      solvable += rg_is_solvable(&instance);
    }
  s->solvable += solvable;
  rg_instance_free(&instance);
}

int64_t rg_count_sample(const rg_network *network, uint64_t seed, uint64_t first, uint64_t samples,
                        int threads) {
  uint64_t batch = RG_MAX_PEOPLE / ((uint64_t)network->people + 1) + 1;
  sample s = {network, seed, first + samples, batch, first, 0};
  rg_parallel(threads, (uint64_t)threads, solve_batches, &s);
  return s.next < s.end ? -1 : (int64_t)s.solvable;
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
    return -1;
  for (int i = 0; i < instance.count; i++)
    for (int arc = 0; arc < instance.people[i].degree; arc++)
      instance.people[i].choice[arc] = instance.people[i].rank[arc] = (uint16_t)arc;
  int64_t solvable = count_from(&instance, 0, 0);
  rg_instance_free(&instance);
  return solvable;
}
