/* The benchmark's peer: P(a) with FLINT's fmpq_mpoly, variable by variable, each factor multiplied
 * in as late as possible. The arguments are the cycles' lengths, each 2 or more. */
#include <stdio.h>
#include <stdlib.h>

#include <flint/fmpq.h>
#include <flint/fmpq_mpoly.h>

enum { MAX_PEOPLE = 64 };

int main(int argc, char **argv) {
  int next[MAX_PEOPLE];
  int n = 0;
  for (int i = 1; i < argc; i++) {
    int length = (int)strtol(argv[i], NULL, 10);
    if (length < 2 || length > MAX_PEOPLE - n)
      return 2;
    for (int v = 0; v < length; v++)
      next[n + v] = n + (v + 1) % length;
    n += length;
  }
  fmpq_mpoly_ctx_t ring;
  fmpq_mpoly_t f;
  fmpq_mpoly_t x;
  fmpq_mpoly_t factor;
  fmpq_t value;
  fmpq_mpoly_ctx_init(ring, n, ORD_LEX);
  fmpq_mpoly_init(f, ring);
  fmpq_mpoly_init(x, ring);
  fmpq_mpoly_init(factor, ring);
  fmpq_init(value);
  fmpq_one(value);
  fmpq_mpoly_one(f, ring);
  for (int v = 0; v < n; v++) {
    fmpq_mpoly_gen(x, v, ring);
    if (next[next[v]] != v)
      fmpq_mpoly_mul(f, f, x, ring);
    for (int w = v + 1; w < n; w++) {
      if (next[v] == w || next[w] == v)
        continue;
      fmpq_mpoly_gen(factor, w, ring);
      fmpq_mpoly_mul(factor, factor, x, ring);
      fmpq_mpoly_neg(factor, factor, ring);
      fmpq_mpoly_add_si(factor, factor, 1, ring);
      fmpq_mpoly_mul(f, f, factor, ring);
    }
    fmpq_mpoly_integral(f, f, v, ring);
    fmpq_mpoly_evaluate_one_fmpq(f, f, v, value, ring);
  }
  fmpq_mpoly_get_fmpq(value, f, ring);
  fmpq_print(value);
  putchar('\n');
  return 0;
}
