/* What this process may use of the machine, and how a job shares that among its primes. */
#include "machine.h"

#include "parallel.h"

#include <fcntl.h>
#include <limits.h>
#include <math.h>
#include <sched.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

static const double SHARE_OF_MEMORY = 0.85;

/* Empty if the file cannot be read. */
static char *contents(char *text, size_t size, const char *folder, const char *name) {
  char path[PATH_MAX];
  bool fits = (size_t)snprintf(path, sizeof path, "%s/%s", folder, name) < sizeof path;
  int file = fits ? open(path, O_RDONLY | O_CLOEXEC) : -1;
  ssize_t length = file >= 0 ? read(file, text, size - 1) : 0;
  text[length > 0 ? length : 0] = '\0';
  if (file >= 0)
    close(file);
  return text;
}

/* Infinite if it is none, as "max" and "-1" are not. */
static double whole_number(const char *word) {
  return word != NULL && *word >= '0' && *word <= '9' ? (double)strtoull(word, NULL, 10) : INFINITY;
}

/* That word of a file, from 0. */
static double number_in(const char *folder, const char *name, int index) {
  char text[64];
  char *rest = contents(text, sizeof text, folder, name);
  const char *word = NULL;
  while (index-- >= 0)
    word = strsep(&rest, " ");
  return whole_number(word);
}

static double memory_limit(const char *folder) {
  double bytes = fmin(number_in(folder, "memory.max", 0), number_in(folder, "memory.high", 0));
  return SHARE_OF_MEMORY * fmin(bytes, number_in(folder, "memory.limit_in_bytes", 0));
}

static double cpu_quota(const char *folder) {
  double time = number_in(folder, "cpu.max", 0);
  if (isfinite(time))
    return ceil(time / number_in(folder, "cpu.max", 1));
  time = number_in(folder, "cpu.cfs_quota_us", 0);
  return isfinite(time) ? ceil(time / number_in(folder, "cpu.cfs_period_us", 0)) : time;
}

static bool is_listed(const char *name, const char *list) {
  size_t length = strlen(name);
  for (const char *at = list; (at = strstr(at, name)) != NULL; at++)
    if ((at == list || at[-1] == ',') && (at[length] == ',' || at[length] == '\0'))
      return true;
  return false;
}

/* The folder may list the controllers in another order than the kernel does, or name only one. */
static void find_mount(char *mount, const char *root, const char *controllers, const char *one) {
  const char *comma = strrchr(controllers, ',');
  if (comma != NULL) {
    snprintf(mount, PATH_MAX, "%s/sys/fs/cgroup/%s", root, controllers);
    if (access(mount, F_OK) == 0)
      return;
    snprintf(mount, PATH_MAX, "%s/sys/fs/cgroup/%s,%.*s", root, comma + 1,
             (int)(comma - controllers), controllers);
    if (access(mount, F_OK) == 0)
      return;
  }
  snprintf(mount, PATH_MAX, "%s/sys/fs/cgroup/%s", root, *controllers != '\0' ? one : "");
}

/* The limits of this process's control groups and of those above them, in either version. A group
 * is known by its inode, since in containers unlike groups have the same path. */
static void each_group(const char *root, const char *controller,
                       double (*limit_in)(const char *folder), rg_take_limit *take, void *context) {
  char text[2 * PATH_MAX];
  char *lines = contents(text, sizeof text, root, "proc/self/cgroup");
  for (char *path; (path = strsep(&lines, "\n")) != NULL;) {
    strsep(&path, ":");
    const char *controllers = strsep(&path, ":");
    if (path == NULL || (*controllers != '\0' && !is_listed(controller, controllers)))
      continue;
    char folder[PATH_MAX];
    find_mount(folder, root, controllers, controller);
    char *below = folder + strlen(folder);
    snprintf(below, (size_t)(folder + sizeof folder - below), "%s",
             strcmp(path, "/") != 0 ? path : "");
    for (char *end = strchr(below, '\0'); end != NULL; end = strrchr(below, '/')) {
      *end = '\0';
      struct stat status;
      double limit = limit_in(folder);
      if (isfinite(limit) && stat(folder, &status) == 0) {
        char holder[64];
        snprintf(holder, sizeof holder, "group-%ju-%ju", (uintmax_t)status.st_dev,
                 (uintmax_t)status.st_ino);
        take(context, holder, limit);
      }
    }
  }
}

/* Infinite if it is not set, or is 0, by which Slurm means all there is. */
static double slurm_number(const char *name) {
  const char *text = getenv(name);
  bool is_number = text != NULL && text[strspn(text, "0123456789")] == '\0';
  return is_number && whole_number(text) > 0 ? whole_number(text) : INFINITY;
}

/* Slurm may enforce this by polling, and then no control group shows it. */
static double slurm_bytes(void) {
  double by_cpus = slurm_number("SLURM_MEM_PER_CPU") * slurm_number("SLURM_CPUS_ON_NODE");
  return fmin(slurm_number("SLURM_MEM_PER_NODE"), by_cpus) * (1 << 20);
}

static double resource_limit(int resource) {
  struct rlimit limit;
  return getrlimit(resource, &limit) == 0 ? (double)limit.rlim_cur : INFINITY;
}

void rg_each_memory_limit(const char *root, rg_take_limit *take, void *context) {
  double installed = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
  double own = fmin(resource_limit(RLIMIT_AS), resource_limit(RLIMIT_DATA));
  take(context, "machine", SHARE_OF_MEMORY * fmin(installed, slurm_bytes()));
  take(context, NULL, SHARE_OF_MEMORY * own);
  each_group(root, "memory", memory_limit, take, context);
}

void rg_each_cpu_quota(const char *root, rg_take_limit *take, void *context) {
  each_group(root, "cpu", cpu_quota, take, context);
}

static void keep_lowest(void *context, const char *holder, double amount) {
  double *lowest = context;
  (void)holder;
  *lowest = fmin(*lowest, amount);
}

double rg_default_memory(const char *root) {
  double bytes = INFINITY;
  rg_each_memory_limit(root, keep_lowest, &bytes);
  return bytes;
}

static int from_one_to(double most, double number) {
  return (int)fmax(1, fmin(most, number));
}

int rg_default_threads(const char *root) {
  cpu_set_t allowed;
  long cpus = sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed)
                                                                  : sysconf(_SC_NPROCESSORS_ONLN);
  double threads = (double)cpus;
  rg_each_cpu_quota(root, keep_lowest, &threads);
  return from_one_to(RG_MAX_THREADS, threads);
}

rg_schedule rg_share_memory(double memory, double base, double each, int threads, size_t primes) {
  rg_schedule self = {.primes_at_once = 1, .threads = 1};
  if (base + each < memory) {
    self.threads = from_one_to(threads, (memory - base - each) / RG_THREAD_BYTES);
    double room = memory - base - (double)self.threads * RG_THREAD_BYTES;
    self.primes_at_once = from_one_to(fmin(self.threads, (double)primes), room / each);
  }
  self.peak_bytes = base + self.primes_at_once * each + (double)self.threads * RG_THREAD_BYTES;
  self.fits = self.peak_bytes <= memory;
  return self;
}
