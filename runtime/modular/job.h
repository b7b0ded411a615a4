/* Runs a kernel modulo several primes, in the background. */
#ifndef RG_JOB_H
#define RG_JOB_H

#include "runtime/interface/steps.h"
#include "transfer/courier.h"

#include <stddef.h>
#include <stdint.h>

typedef struct {
  rg_kernel kernel;
  void *context; /* for the kernel, which finds it in its run */
  size_t arena_values, result_count;
  const uint32_t *primes;
  size_t prime_count;
  int primes_at_once, threads;
  rg_route *routes[RG_ROUTES]; /* those that the kernel takes, with one prime at once */
} rg_job_spec;

typedef struct rg_job rg_job;

/* Returns null, with errno set, if there is not the memory or a thread for even one prime. */
rg_job *rg_job_start(const rg_job_spec *spec);

/* The residues of a finished prime not handed out before, or null once `seconds` have passed. */
const uint32_t *rg_job_next(rg_job *job, double seconds, uint32_t *prime);

/* Why no further prime will finish, or null. */
const char *rg_job_failure(rg_job *job);

/* The multiply-adds done so far. */
uint64_t rg_job_work(const rg_job *job);

/* Stops what still runs. */
void rg_job_free(rg_job *job);

#endif
