/* Stands in for the headers when `verify` compiles a textbook source in memory, so that the
 * user's machine needs none. The host links these names to the C library and to GMP. */
typedef __SIZE_TYPE__ size_t;
typedef struct {
  int allocated, size;
  void *limbs;
} mpz_t[1];
typedef struct {
  mpz_t numerator, denominator;
} mpq_t[1];

void tick(void); /* for the progress bar */
void *malloc(size_t);
void free(void *);
void perror(const char *);
void exit(int);
void mpz_init(mpz_t);
void mpz_clear(mpz_t);
void mpz_set_ui(mpz_t, unsigned long);
int mpz_set_str(mpz_t, const char *, int);
void mpz_add(mpz_t, mpz_t, mpz_t);
void mpz_sub(mpz_t, mpz_t, mpz_t);
void mpz_mul(mpz_t, mpz_t, mpz_t);
void mpz_addmul(mpz_t, mpz_t, mpz_t);
void mpz_lcm_ui(mpz_t, mpz_t, unsigned long);
void mpz_divexact_ui(mpz_t, mpz_t, unsigned long);
void mpq_init(mpq_t);
void mpq_clear(mpq_t);
void mpq_set_num(mpq_t, mpz_t);
void mpq_set_den(mpq_t, mpz_t);
void mpq_canonicalize(mpq_t);
void mpq_add(mpq_t, mpq_t, mpq_t);
