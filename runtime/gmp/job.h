/* Runs a kernel on GMP integers, in the background. */
#ifndef RG_GMP_JOB_H
#define RG_GMP_JOB_H

#include "runtime/interface/steps.h"

#include <gmp.h>
#include <stddef.h>

typedef struct rg_gmp_job rg_gmp_job;

extern const rg_steps rg_gmp_steps;

/* Returns null, with errno set, on failure. */
rg_gmp_job *rg_gmp_job_start(rg_kernel kernel, int messages, size_t result_count);

/* The results, or null once `seconds` have passed. `released` counts calls of rg_release. */
mpq_t *rg_gmp_job_wait(rg_gmp_job *job, double seconds, size_t *released);

/* Waits for the kernel to end. */
void rg_gmp_job_free(rg_gmp_job *job);

#endif
