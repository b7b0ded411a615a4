/* Runs a kernel on GMP integers, in the background. */
#include "job.h"

#include "runtime/deadline.h"
#include "runtime/parallel.h"
#include "tables.h"

#include <errno.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>

struct rg_gmp_job {
  rg_kernel kernel;
  int messages;
  atomic_size_t released;
  bool done;
  pthread_t thread;
  pthread_mutex_t lock;
  pthread_cond_t finished;
  size_t result_count;
  mpq_t results[];
};

/* Progress is counted here, to keep it out of the file that referees read. */
static _Thread_local rg_gmp_job *current_job;

static void counted_release(rg_run *run, rg_ref in) {
  rg_release(run, in);
  current_job->released++;
}

const rg_steps rg_gmp_steps = {.start = rg_start,
                               .pull = rg_pull,
                               .extend = rg_extend,
                               .walk = rg_walk,
                               .walk_both = rg_walk_both,
                               .close = rg_close,
                               .integrate = rg_integrate,
                               .absorb = rg_absorb,
                               .product = rg_product,
                               .add_shifted = rg_add_shifted,
                               .forest_start = rg_forest_start,
                               .visit = rg_visit,
                               .moments = rg_moments,
                               .edge = rg_edge,
                               .join = rg_join,
                               .result = rg_result,
                               .release = counted_release};

static void *run_kernel(void *argument) {
  rg_gmp_job *job = current_job = argument;
  rg_gmp_run(job->kernel, job->messages, job->results);
  pthread_mutex_lock(&job->lock);
  job->done = true;
  pthread_cond_signal(&job->finished);
  pthread_mutex_unlock(&job->lock);
  return NULL;
}

static void destroy(rg_gmp_job *job) {
  for (size_t i = 0; i < job->result_count; i++)
    mpq_clear(job->results[i]);
  pthread_cond_destroy(&job->finished);
  pthread_mutex_destroy(&job->lock);
  free(job);
}

rg_gmp_job *rg_gmp_job_start(rg_kernel kernel, int messages, size_t result_count) {
  rg_gmp_job *job = calloc(1, sizeof *job + result_count * sizeof(mpq_t));
  if (job == NULL)
    return NULL;
  job->kernel = kernel;
  job->messages = messages;
  job->result_count = result_count;
  for (size_t i = 0; i < result_count; i++)
    mpq_init(job->results[i]);
  pthread_mutex_init(&job->lock, NULL);
  rg_init_condition(&job->finished);
  int error = rg_spawn(&job->thread, run_kernel, job);
  if (error == 0)
    return job;
  destroy(job);
  errno = error;
  return NULL;
}

mpq_t *rg_gmp_job_wait(rg_gmp_job *job, double seconds, size_t *released) {
  struct timespec deadline = rg_deadline(seconds);
  pthread_mutex_lock(&job->lock);
  while (!job->done && pthread_cond_timedwait(&job->finished, &job->lock, &deadline) == 0) {
  }
  bool done = job->done;
  pthread_mutex_unlock(&job->lock);
  *released = job->released;
  return done ? job->results : NULL;
}

void rg_gmp_job_free(rg_gmp_job *job) {
  pthread_join(job->thread, NULL);
  destroy(job);
}
