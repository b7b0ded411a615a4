/* Timed waits that a change of the wall clock does not disturb. */
#ifndef RG_DEADLINE_H
#define RG_DEADLINE_H

#include <pthread.h>
#include <time.h>

static inline void rg_init_condition(pthread_cond_t *condition) {
  pthread_condattr_t attributes;
  pthread_condattr_init(&attributes);
  pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
  pthread_cond_init(condition, &attributes);
  pthread_condattr_destroy(&attributes);
}

static inline struct timespec rg_deadline(double seconds) {
  const long long billion = 1000000000;
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  long long nanoseconds = time.tv_nsec + (long long)(seconds * (double)billion);
  time.tv_sec += nanoseconds / billion;
  time.tv_nsec = nanoseconds % billion;
  return time;
}

#endif
