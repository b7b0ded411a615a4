/* Prints the table of `kernel --all N --name k`, with the values. It is C and C++. */
#include "k.h"

#include <stdio.h>

int main(void) {
  mpq_t value;
  mpq_init(value);
  for (const k_entry *row = k_types; row < k_types + k_type_count; row++) {
    if (row->function(value, NULL) != ROOMGEN_OK)
      return 1;
    gmp_printf("%s %s %d %d %Qd\n", row->type, row->count, row->sign, row->is_direct, value);
  }
  mpq_clear(value);
  return 0;
}
