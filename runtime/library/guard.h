/* Runs a kernel inside somebody else's program. */
#ifndef RG_GUARD_H
#define RG_GUARD_H

#include "runtime/interface/callable.h"

#include <stdbool.h>

/* False if a step's assertion failed, which in the library must not end the process. */
bool rg_run_guarded(const rg_callable *kernel, rg_run *run, const rg_steps *steps);

#endif
