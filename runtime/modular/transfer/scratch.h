/* The route to a scratch file, which has no name and so is gone however the process ends. */
#ifndef RG_SCRATCH_H
#define RG_SCRATCH_H

#include "courier.h"

/* Reserves that many bytes in the folder, where that is possible. Returns null, with errno set, on
 * failure. */
rg_route *rg_scratch_open(const char *folder, size_t bytes);
void rg_scratch_close(rg_route *route);

#endif
