/* What this process may use of the machine, and how a job shares that among its primes. */
#ifndef RG_MACHINE_H
#define RG_MACHINE_H

#include <stdbool.h>
#include <stddef.h>

enum { RG_THREAD_BYTES = 1 << 19 }; /* an upper estimate of what a thread touches of its stack */

/* Processes on one machine share a limit if its holder has the same name. It has none if the limit
 * is this process's own. */
typedef void rg_take_limit(void *context, const char *holder, double amount);

/* The bytes that a budget may take of the machine, of each control group, of a Slurm job and of
 * this process's limits. `root` is put before /proc and /sys, and is "" but in tests. */
void rg_each_memory_limit(const char *root, rg_take_limit *take, void *context);
/* The CPUs that each control group's quota is worth. */
void rg_each_cpu_quota(const char *root, rg_take_limit *take, void *context);

/* The lowest limit on memory. */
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
