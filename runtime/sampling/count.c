/* Counts solvable instances: in a random sample, or among all. */
#include "count.h"

#include "runtime/parallel.h"

#include <stdatomic.h>
#include <stdlib.h>

typedef struct {
  const rg_network *network;
  double edge_probability; /* below 1, each instance has a random graph of its own */
  uint64_t seed, end, batch;
  atomic_uint_fast64_t next, solvable;
  atomic_bool failed;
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

static bool solve_on_random_graph(sample *s, uint16_t (*edges)[2], uint64_t number) {
  rg_network network;
  rg_instance instance;
  int people = s->network->people;
  size_t count = rg_draw_edges(edges, people, s->edge_probability, s->seed, number);
  if (!rg_network_init(&network, people, (const uint16_t(*)[2])edges, count))
    return false;
  bool has_memory = rg_instance_init(&instance, &network);
  if (has_memory) {
    rg_instance_draw(&instance, s->seed, number);
    s->solvable += rg_is_solvable(&instance);
    rg_instance_free(&instance);
  }
  rg_network_free(&network);
  return has_memory;
}

static void solve_random_graphs(void *context, uint64_t worker) {
  (void)worker;
  sample *s = context;
  size_t people = (size_t)s->network->people;
  uint16_t(*edges)[2] = calloc(people * people / 2 + 1, sizeof *edges);
  for (uint64_t number; edges != NULL && !s->failed && (number = s->next++) < s->end;)
    if (!solve_on_random_graph(s, edges, number))
      s->failed = true;
  free(edges);
}

int64_t rg_count_sample(const rg_network *network, double edge_probability, uint64_t seed,
                        uint64_t first, uint64_t samples, int threads) {
  uint64_t batch = RG_MAX_PEOPLE / ((uint64_t)network->people + 1) + 1;
  sample s = {network, edge_probability, seed, first + samples, batch, first, 0, false};
  rg_parallel(threads, (uint64_t)threads,
              edge_probability < 1 ? solve_random_graphs : solve_batches, &s);
  return s.next < s.end || s.failed ? -1 : (int64_t)s.solvable;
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
