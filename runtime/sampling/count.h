/* Counts solvable instances: in a random sample, or among all. Both may return RG_NO_MEMORY. */
#ifndef RG_COUNT_H
#define RG_COUNT_H

#include "sample.h"

int64_t rg_count_sample(const rg_sample *sample);

/* Among all tables of preferences. */
int64_t rg_count_all(const rg_network *network);

#endif
