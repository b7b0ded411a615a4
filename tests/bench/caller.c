/* For the benchmark: calls one kernel once, with the defaults. */
#include <roomgen.h>

roomgen_kernel f;

int main(void) {
  mpq_t value;
  mpq_init(value);
  int status = f(value, NULL);
  gmp_printf("%Qd\n", value);
  mpq_clear(value);
  return status;
}
