/* Counts solvable instances: in a random sample, or among all. Both return -1 without memory. */
#ifndef RG_COUNT_H
#define RG_COUNT_H

#include "instance.h"

/* Among the instances first, first + 1, ... of that seed, whatever the number of threads. With an
 * edge probability below 1, each is on a random graph of that many people. */
int64_t rg_count_sample(const rg_network *network, double edge_probability, uint64_t seed,
                        uint64_t first, uint64_t samples, int threads);

/* Among all tables of preferences. */
int64_t rg_count_all(const rg_network *network);

#endif
