/* Shares numbered tasks among threads. */
#include "parallel.h"

#include <stdatomic.h>

enum { STACK_BYTES = 2 << 20 };

typedef struct {
  atomic_uint_fast64_t next;
  uint64_t tasks;
  void (*body)(void *, uint64_t);
  void *context;
} task_queue;

static void *drain(void *argument) {
  task_queue *queue = argument;
  for (uint64_t task; (task = atomic_fetch_add(&queue->next, 1)) < queue->tasks;)
    queue->body(queue->context, task);
  return NULL;
}

int rg_spawn(pthread_t *thread, void *(*body)(void *), void *argument) {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, STACK_BYTES);
  int error = pthread_create(thread, &attributes, body, argument);
  pthread_attr_destroy(&attributes);
  return error;
}

void rg_parallel(int threads, uint64_t tasks, void (*body)(void *, uint64_t), void *context) {
  task_queue queue = {0, tasks, body, context};
  pthread_t helpers[RG_MAX_THREADS];
  int started = 0;
  while (started + 1 < threads && (uint64_t)started + 1 < tasks &&
         rg_spawn(&helpers[started], drain, &queue) == 0)
    started++;
  drain(&queue);
  while (started > 0)
    pthread_join(helpers[--started], NULL);
}
