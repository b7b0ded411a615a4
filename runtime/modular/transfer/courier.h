/* A thread that carries out a kernel's transfers along one route. */
#ifndef RG_COURIER_H
#define RG_COURIER_H

#include "runtime/interface/transfer.h"

#include <stdbool.h>
#include <stddef.h>

enum { RG_TRANSFER_UNIT = 4096 }; /* divides each transfer's size and address, in bytes */

typedef struct {
  char *data;
  size_t bytes;
  long long place;
  int tag;
  bool is_outgoing;
  size_t progress; /* this and the next are the route's own, and start as 0 */
  void *request;
} rg_transfer;

typedef enum { RG_WAITING, RG_MOVING, RG_ARRIVED, RG_FAILED } rg_outcome;

typedef struct rg_route {
  /* Takes a transfer a little further. */
  rg_outcome (*advance)(struct rg_route *self, rg_transfer *transfer);
  bool is_in_order;  /* a transfer begins only when those before it are done */
  char failure[256]; /* the cause of RG_FAILED */
} rg_route;

typedef struct rg_courier rg_courier;

/* After a failure the courier calls `on_failure`, and moves nothing more. Null, with errno set, if
 * there is no thread for it. */
rg_courier *rg_courier_start(rg_route *route, void (*on_failure)(void *context, const char *cause),
                             void *context);
/* Drops what is under way, and ends every wait. */
void rg_courier_halt(rg_courier *self);
/* Afterwards no message is touched. */
void rg_courier_free(rg_courier *self);

__typeof__(rg_put) rg_modular_put;
__typeof__(rg_get) rg_modular_get;
__typeof__(rg_wait) rg_modular_wait;

#endif
