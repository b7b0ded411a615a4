/* The functional L of interface/forest.h modulo one prime, by its values on the powers of x. */
#include "moments.h"

#include <stdbool.h>

/* Leaves `text` after the digits. */
static uint32_t read_digits(rg_field field, const char **text) {
  uint32_t residue = 0;
  for (; **text >= '0' && **text <= '9'; ++*text)
    residue = rg_mod(field, 10LL * residue + (**text - '0'));
  return residue;
}

uint32_t rg_read_fraction(rg_run *run, const char *text) {
  rg_field field = run->field;
  int sign = *text == '-' ? -1 : 1;
  text += sign < 0;
  int64_t numerator = sign * (int64_t)read_digits(field, &text);
  if (*text++ != '/')
    return rg_mod(field, numerator);
  uint32_t denominator = read_digits(field, &text);
  bool is_tabulated = denominator > 0 && denominator <= RG_MAX_NODES;
  return rg_mul(field, numerator,
                is_tabulated ? rg_inverse(run, (int)denominator)
                             : rg_power(field, denominator, field.prime - 2));
}

void rg_take_factor(rg_functional *l, int constant, int linear) {
  l->count--;
  for (int j = 0; j < l->count; j++)
    l->of[j] = rg_mod(l->field, (int64_t)constant * l->of[j] + (int64_t)linear * l->of[j + 1]);
}

/* L(x^(j + 2)) = L(x^j) - r^(j + 1) / (j + 1), where x runs up to r. */
rg_functional rg_functional_of(rg_run *run, const rg_forest *forest) {
  rg_field field = run->field;
  rg_functional l = {.field = field, .count = forest->nodes + 5};
  uint32_t r = rg_square_root(field, rg_read_fraction(run, forest->edge_probability));
  uint32_t power = r;
  for (int j = 0; j + 2 < l.count; j++, power = rg_mul(field, power, r))
    l.of[j + 2] = rg_mod(field, l.of[j] - (int64_t)power * rg_inverse(run, j + 1));
  if (forest->fixed)
    rg_take_factor(&l, 1, -1);
  return l;
}
