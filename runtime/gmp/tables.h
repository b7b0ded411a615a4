/* Messages on GMP integers. Exported kernels carry these very files, so they are written to be
 * read. */
#ifndef RG_GMP_TABLES_H
#define RG_GMP_TABLES_H

#include "runtime/interface/messages.h"

#include <gmp.h>

/* The values of a message: integers over one denominator. */
typedef struct {
  mpz_t *values;
  size_t count;
  mpz_t denominator;
} table;

struct rg_run {
  table *tables; /* by id */
  mpq_t *results;
  size_t binomial[65][65];
};

mpz_t *new_zeros(size_t count);
void free_values(mpz_t *values, size_t count);
/* Gives `m` that many zeros, over the denominator of `like`, or else over 1. */
table *create_table(rg_run *run, rg_ref m, size_t count, rg_ref like);

/* `results` are initialised by the caller; `messages` exceeds every message's id. */
void rg_gmp_run(void (*kernel)(rg_run *), int messages, mpq_t *results);

#endif
