/* Runs a kernel modulo several primes, in the background. */
#include "job.h"

#include "run.h"
#include "runtime/deadline.h"
#include "runtime/pages.h"
#include "runtime/parallel.h"

#include <errno.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

/* Takes one prime after another, in one arena, so that the system clears its pages only once. */
typedef struct {
  rg_job *job;
  pthread_t thread;
  void *mapping;
  size_t mapped_bytes;
  bool is_busy;
  rg_run run;
} worker;

struct rg_job {
  rg_job_spec spec;
  uint32_t *primes, *residues;
  size_t *finished; /* indices of primes, in the order they finished */
  size_t finished_count, handed_out;
  atomic_size_t next_prime;
  atomic_uint_fast64_t work;
  atomic_bool cancelled;
  pthread_mutex_t lock;
  pthread_cond_t progress;
  rg_courier *couriers[RG_ROUTES];
  const char *failure;
  int started;
  worker workers[];
};

/* Gives a finished worker's threads to the busy one that has fewest. */
static void hand_over_threads(rg_job *job, worker *self) {
  pthread_mutex_lock(&job->lock);
  self->is_busy = false;
  worker *neediest = NULL;
  for (worker *other = job->workers; other < job->workers + job->spec.primes_at_once; other++)
    if (other->is_busy && (neediest == NULL || other->run.threads < neediest->run.threads))
      neediest = other;
  if (neediest != NULL)
    neediest->run.threads += self->run.threads;
  pthread_mutex_unlock(&job->lock);
}

static void *work_through_primes(void *argument) {
  worker *self = argument;
  rg_job *job = self->job;
  pthread_mutex_lock(&job->lock);
  self->is_busy = true;
  pthread_mutex_unlock(&job->lock);
  for (size_t i; (i = job->next_prime++) < job->spec.prime_count && !job->cancelled;) {
    rg_set_prime(&self->run, job->primes[i]);
    self->run.results = job->residues + i * job->spec.result_count;
    job->spec.kernel(&self->run);
    pthread_mutex_lock(&job->lock);
    if (!job->cancelled)
      job->finished[job->finished_count++] = i;
    pthread_cond_signal(&job->progress);
    pthread_mutex_unlock(&job->lock);
  }
  hand_over_threads(job, self);
  return NULL;
}

static void give_up(void *context, const char *cause) {
  rg_job *job = context;
  pthread_mutex_lock(&job->lock);
  job->cancelled = true;
  job->failure = cause;
  pthread_cond_signal(&job->progress);
  pthread_mutex_unlock(&job->lock);
}

static bool start_couriers(rg_job *job) {
  for (int route = 0; route < RG_ROUTES; route++)
    if (job->spec.routes[route] != NULL) {
      job->couriers[route] = rg_courier_start(job->spec.routes[route], give_up, job);
      if (job->couriers[route] == NULL)
        return false;
    }
  return true;
}

static int start_worker(rg_job *job, worker *self, int threads) {
  size_t arena_bytes = job->spec.arena_values * sizeof(uint32_t);
  self->job = job;
  self->mapped_bytes = RG_TABLE_BYTES + arena_bytes;
  self->mapping = rg_map_pages(self->mapped_bytes);
  if (self->mapping == NULL)
    return errno;
  self->run.tables = self->mapping;
  self->run.arena = (uint32_t *)self->mapping + RG_TABLE_BYTES / sizeof(uint32_t);
  self->run.context = job->spec.context;
  self->run.threads = threads;
  self->run.work = &job->work;
  self->run.cancelled = &job->cancelled;
  self->run.couriers = job->couriers;
  int error = rg_spawn(&self->thread, work_through_primes, self);
  if (error != 0)
    rg_unmap_pages(self->mapping, self->mapped_bytes);
  return error;
}

rg_job *rg_job_start(const rg_job_spec *spec) {
  rg_job *job = calloc(1, sizeof *job + (size_t)spec->primes_at_once * sizeof(worker));
  if (job == NULL)
    return NULL;
  job->spec = *spec;
  pthread_mutex_init(&job->lock, NULL);
  rg_init_condition(&job->progress);
  job->primes = calloc(spec->prime_count, sizeof *job->primes);
  job->residues = calloc(spec->prime_count * spec->result_count, sizeof *job->residues);
  job->finished = calloc(spec->prime_count, sizeof *job->finished);
  int error = ENOMEM;
  if (job->primes != NULL && job->residues != NULL && job->finished != NULL &&
      start_couriers(job)) {
    memcpy(job->primes, spec->primes, spec->prime_count * sizeof *job->primes);
    /* A worker that cannot start leaves its primes to the others. */
    int threads_left = spec->threads;
    for (; job->started < spec->primes_at_once; job->started++) {
      int threads = threads_left / (spec->primes_at_once - job->started);
      error = start_worker(job, &job->workers[job->started], threads);
      if (error != 0)
        break;
      threads_left -= threads;
    }
  }
  if (job->started > 0)
    return job;
  rg_job_free(job);
  errno = error;
  return NULL;
}

const uint32_t *rg_job_next(rg_job *job, double seconds, uint32_t *prime) {
  struct timespec deadline = rg_deadline(seconds);
  const uint32_t *residues = NULL;
  pthread_mutex_lock(&job->lock);
  while (job->handed_out == job->finished_count && job->failure == NULL &&
         pthread_cond_timedwait(&job->progress, &job->lock, &deadline) == 0) {
  }
  if (job->handed_out < job->finished_count) {
    size_t index = job->finished[job->handed_out++];
    *prime = job->primes[index];
    residues = job->residues + index * job->spec.result_count;
  }
  pthread_mutex_unlock(&job->lock);
  return residues;
}

const char *rg_job_failure(rg_job *job) {
  pthread_mutex_lock(&job->lock);
  const char *failure = job->handed_out == job->finished_count ? job->failure : NULL;
  pthread_mutex_unlock(&job->lock);
  return failure;
}

uint64_t rg_job_work(const rg_job *job) {
  return job->work;
}

void rg_job_free(rg_job *job) {
  job->cancelled = true;
  for (int route = 0; route < RG_ROUTES; route++)
    if (job->couriers[route] != NULL)
      rg_courier_halt(job->couriers[route]);
  for (int i = 0; i < job->started; i++)
    pthread_join(job->workers[i].thread, NULL);
  for (int route = 0; route < RG_ROUTES; route++)
    if (job->couriers[route] != NULL)
      rg_courier_free(job->couriers[route]);
  for (int i = 0; i < job->started; i++)
    rg_unmap_pages(job->workers[i].mapping, job->workers[i].mapped_bytes);
  pthread_cond_destroy(&job->progress);
  pthread_mutex_destroy(&job->lock);
  free(job->primes);
  free(job->residues);
  free(job->finished);
  free(job);
}
