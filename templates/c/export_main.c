
int main(void) {
  mpq_t total;
  mpq_init(total);
  compute(total);
  gmp_printf("%Qd\n", total);
  mpq_clear(total);
  return fflush(stdout) != 0;
}
