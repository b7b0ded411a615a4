/* Runs a kernel on GMP integers. */
#ifndef RG_GMP_STEPS_H
#define RG_GMP_STEPS_H

#include "runtime/kernel.h"

#include <gmp.h>

/* `results` are initialised by the caller; `messages` exceeds every message's id. */
void rg_gmp_run(void (*kernel)(rg_run *), int messages, mpq_t *results);

#endif
