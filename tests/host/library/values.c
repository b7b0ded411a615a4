/* Prints the value of each function that KERNELS lists, once two threads have agreed on it. */
#include <pthread.h>
#include <roomgen.h>
#include <stdio.h>

roomgen_kernel KERNELS;
static roomgen_kernel *const kernels[] = {KERNELS};
enum { COUNT = sizeof kernels / sizeof *kernels };

typedef struct {
  mpq_t values[COUNT];
  int statuses[COUNT];
} answers;

static void *call_all(void *argument) {
  answers *self = argument;
  for (int i = 0; i < COUNT; i++) {
    mpq_init(self->values[i]);
    self->statuses[i] = kernels[i](self->values[i], NULL);
  }
  return NULL;
}

int main(void) {
  answers own;
  answers other;
  pthread_t thread;
  if (pthread_create(&thread, NULL, call_all, &other) != 0)
    return 1;
  call_all(&own);
  pthread_join(thread, NULL);
  for (int i = 0; i < COUNT; i++) {
    if (own.statuses[i] != other.statuses[i] || !mpq_equal(own.values[i], other.values[i]))
      puts("the threads differ");
    else if (own.statuses[i] != ROOMGEN_OK)
      printf("%s, and the result is still %g\n", roomgen_strerror(own.statuses[i]),
             mpq_get_d(own.values[i]));
    else
      gmp_printf("%Qd\n", own.values[i]);
    mpq_clears(own.values[i], other.values[i], NULL);
  }
  return 0;
}
