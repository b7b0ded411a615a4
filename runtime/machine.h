/* What this process may use of the machine, and how a job shares that among its primes. */
#ifndef RG_MACHINE_H
#define RG_MACHINE_H

#include <stdbool.h>
#include <stddef.h>

enum { RG_THREAD_BYTES = 1 << 19 }; /* an upper estimate of what a thread touches of its stack */

/* Most of what the machine, the control group and the limit on address space allow, in bytes.
 * `root` is put before /proc and /sys, and is "" but in tests. */
double rg_default_memory(const char *root);
/* The CPUs in the affinity mask, or fewer if the control group has a quota. */
int rg_default_threads(const char *root);

typedef struct {
  int primes_at_once, threads;
  double peak_bytes;
  bool fits;
} rg_schedule;

/* As many primes at once as there are threads and room for; other threads share their steps.
 * The run takes `base` bytes, and `each` more for a prime. */
rg_schedule rg_share_memory(double memory, double base, double each, int threads, size_t primes);

#endif
