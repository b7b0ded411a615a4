/* Preloaded, it refuses to make memory executable, as SELinux may: that of the heap if FORBIDDEN is
 * heap, and else any. */
#include <errno.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

static char *heap_start;

__attribute__((constructor)) static void note_heap(void) {
  heap_start = sbrk(0);
}

int mprotect(void *addr, size_t len, int prot) {
  const char *forbidden = getenv("FORBIDDEN");
  bool spares_mappings = forbidden != NULL && strcmp(forbidden, "heap") == 0;
  bool is_heap = (char *)addr + len > heap_start && (char *)addr < (char *)sbrk(0);
  if ((prot & PROT_EXEC) == 0 || (spares_mappings && !is_heap))
    return (int)syscall(SYS_mprotect, addr, len, prot);
  errno = EACCES;
  return -1;
}
