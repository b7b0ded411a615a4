/* Makes and releases the tables of a run. */
#include "tables.h"

#include <stdio.h>
#include <stdlib.h>

static void *allocate(size_t count, size_t size) {
  void *memory = calloc(count + 1, size);
  if (memory == NULL) {
    fputs("roomgen: out of memory\n", stderr);
    _Exit(3);
  }
  return memory;
}

mpz_t *new_zeros(size_t count) {
  mpz_t *values = allocate(count, sizeof(mpz_t));
  for (size_t i = 0; i < count; i++)
    mpz_init(values[i]);
  return values;
}

void free_values(mpz_t *values, size_t count) {
  for (size_t i = 0; i < count; i++)
    mpz_clear(values[i]);
  free(values);
}

table *create_table(rg_run *run, rg_ref m, size_t count, rg_ref like) {
  table *t = &run->tables[m->id];
  t->count = count;
  t->values = new_zeros(count);
  mpz_init_set_ui(t->denominator, 1);
  if (like != NULL)
    mpz_set(t->denominator, run->tables[like->id].denominator);
  return t;
}

void rg_release(rg_run *run, rg_ref in) {
  table *t = &run->tables[in->id];
  free_values(t->values, t->count);
  mpz_clear(t->denominator);
}

void rg_result(rg_run *run, int index, rg_ref in) {
  mpq_set_num(run->results[index], run->tables[in->id].values[0]);
  mpq_set_den(run->results[index], run->tables[in->id].denominator);
  mpq_canonicalize(run->results[index]);
}

void rg_gmp_run(void (*kernel)(rg_run *), int messages, mpq_t *results) {
  rg_run *run = allocate(1, sizeof *run);
  run->tables = allocate((size_t)messages, sizeof(table));
  run->results = results;
  for (int n = 0; n <= 64; n++)
    for (int k = 0; k <= n; k++)
      run->binomial[n][k] = k == 0 ? 1 : run->binomial[n - 1][k - 1] + run->binomial[n - 1][k];
  kernel(run);
  free(run->tables);
  free(run);
}
