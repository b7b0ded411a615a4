/* Preloaded under qemu, which reports a large page size but lets calls ignore it. A kernel with
 * such pages refuses an address that is not at the start of one. */
#include <errno.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <unistd.h>

static int starts_a_page(const void *address) {
  return (uintptr_t)address % (uintptr_t)sysconf(_SC_PAGESIZE) == 0;
}

int mprotect(void *address, size_t bytes, int access) {
  if (starts_a_page(address))
    return (int)syscall(SYS_mprotect, address, bytes, access);
  errno = EINVAL;
  return -1;
}

int munmap(void *address, size_t bytes) {
  if (!starts_a_page(address))
    abort(); /* callers do not look at the result */
  return (int)syscall(SYS_munmap, address, bytes);
}

/* Ends the program unless the pages are as large as the test asked for. */
__attribute__((constructor)) static void check_page_size(void) {
  const char *asked = getenv("QEMU_PAGESIZE");
  if (asked == NULL || strtol(asked, NULL, 10) != sysconf(_SC_PAGESIZE))
    abort();
}
