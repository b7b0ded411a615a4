/* The steps that move a message out of memory and back, while other steps compute. */
#ifndef RG_TRANSFER_H
#define RG_TRANSFER_H

#include "messages.h"

/* A place is an offset in the scratch file, counted in values, or else another rank. */
enum { RG_SCRATCH, RG_RANK, RG_ROUTES };

/* These only begin to move that many values. Between two ranks, equal tags keep their order. */
void rg_put(rg_run *run, rg_ref in, long long values, int route, long long place, int tag);
void rg_get(rg_run *run, rg_ref out, long long values, int route, long long place, int tag);
/* Returns once the message has gone, or has arrived. */
void rg_wait(rg_run *run, rg_ref message, int route);

#endif
