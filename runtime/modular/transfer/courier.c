/* A thread that carries out a kernel's transfers along one route. */
#include "courier.h"

#include "runtime/deadline.h"
#include "runtime/modular/run.h"
#include "runtime/parallel.h"

#include <errno.h>
#include <stdlib.h>

/* A route that has to be asked is asked less and less often while nothing moves. */
static const double SHORTEST_PAUSE = 20e-6, LONGEST_PAUSE = 1e-3;

typedef struct errand {
  rg_transfer transfer;
  int message;
  struct errand *next;
} errand;

struct rg_courier {
  rg_route *route;
  void (*on_failure)(void *, const char *);
  void *context;
  pthread_t thread;
  pthread_mutex_t lock; /* for what follows; only the courier takes errands off the list */
  pthread_cond_t posted, done;
  errand *errands;
  bool is_halted;
};

void rg_courier_halt(rg_courier *self) {
  pthread_mutex_lock(&self->lock);
  self->is_halted = true;
  pthread_cond_signal(&self->posted);
  pthread_cond_signal(&self->done);
  pthread_mutex_unlock(&self->lock);
}

/* The run learns of it before any wait ends, so that it gives no result. */
static void fail(rg_courier *self, const char *cause) {
  self->on_failure(self->context, cause);
  rg_courier_halt(self);
}

/* Holds the lock but while the route works. Returns whether anything moved. */
static bool go_round(rg_courier *self) {
  bool has_moved = false;
  for (errand **link = &self->errands; *link != NULL && !self->is_halted;) {
    errand *current = *link;
    pthread_mutex_unlock(&self->lock);
    rg_outcome outcome = self->route->advance(self->route, &current->transfer);
    if (outcome == RG_FAILED)
      fail(self, self->route->failure);
    pthread_mutex_lock(&self->lock);
    has_moved |= outcome != RG_WAITING;
    if (outcome == RG_ARRIVED) {
      *link = current->next;
      free(current);
      pthread_cond_signal(&self->done);
    } else if (!self->route->is_in_order) {
      link = &current->next;
    }
  }
  return has_moved;
}

static void *carry(void *argument) {
  rg_courier *self = argument;
  double pause = SHORTEST_PAUSE;
  pthread_mutex_lock(&self->lock);
  while (!self->is_halted)
    if (self->errands == NULL) {
      pthread_cond_wait(&self->posted, &self->lock);
    } else if (go_round(self)) {
      pause = SHORTEST_PAUSE;
    } else {
      struct timespec deadline = rg_deadline(pause);
      bool is_woken = pthread_cond_timedwait(&self->posted, &self->lock, &deadline) == 0;
      pause = is_woken ? SHORTEST_PAUSE : pause < LONGEST_PAUSE ? 2 * pause : pause;
    }
  pthread_mutex_unlock(&self->lock);
  return NULL;
}

static void destroy(rg_courier *self) {
  for (errand *next = NULL; self->errands != NULL; self->errands = next) {
    next = self->errands->next;
    free(self->errands);
  }
  pthread_cond_destroy(&self->posted);
  pthread_cond_destroy(&self->done);
  pthread_mutex_destroy(&self->lock);
  free(self);
}

rg_courier *rg_courier_start(rg_route *route, void (*on_failure)(void *context, const char *cause),
                             void *context) {
  rg_courier *self = calloc(1, sizeof *self);
  if (self == NULL)
    return NULL;
  *self = (rg_courier){.route = route, .on_failure = on_failure, .context = context};
  pthread_mutex_init(&self->lock, NULL);
  rg_init_condition(&self->posted);
  rg_init_condition(&self->done);
  int error = rg_spawn(&self->thread, carry, self);
  if (error == 0)
    return self;
  destroy(self);
  errno = error;
  return NULL;
}

void rg_courier_free(rg_courier *self) {
  rg_courier_halt(self);
  pthread_join(self->thread, NULL);
  destroy(self);
}

/* ---- The steps ---- */

/* The link to that message's errand, or else the end of the list. */
static errand **find(rg_courier *self, int message) {
  errand **link = &self->errands;
  while (*link != NULL && (*link)->message != message)
    link = &(*link)->next;
  return link;
}

static void post(rg_run *run, rg_ref message, long long values, int route, rg_transfer transfer) {
  rg_courier *self = run->couriers[route];
  errand *added = malloc(sizeof *added);
  if (added == NULL) {
    fail(self, "out of memory");
    return;
  }
  transfer.data = (char *)rg_values(run, message);
  transfer.bytes = (size_t)values * sizeof(uint32_t);
  *added = (errand){transfer, message->id, NULL};
  pthread_mutex_lock(&self->lock);
  *find(self, -1) = added;
  pthread_cond_signal(&self->posted);
  pthread_mutex_unlock(&self->lock);
}

void rg_modular_put(rg_run *run, rg_ref in, long long values, int route, long long place, int tag) {
  post(run, in, values, route, (rg_transfer){.place = place, .tag = tag, .is_outgoing = true});
}

void rg_modular_get(rg_run *run, rg_ref out, long long values, int route, long long place,
                    int tag) {
  post(run, out, values, route, (rg_transfer){.place = place, .tag = tag});
}

void rg_modular_wait(rg_run *run, rg_ref message, int route) {
  rg_courier *self = run->couriers[route];
  pthread_mutex_lock(&self->lock);
  while (*find(self, message->id) != NULL && !self->is_halted)
    pthread_cond_wait(&self->done, &self->lock);
  pthread_mutex_unlock(&self->lock);
}
