/* Preloaded, it spoils one positioned read or write: FAULT is full, unreadable, damaged or killed,
 * and FAULT_AT counts the calls. Or FAULT is interrupted, unimplemented or unsupported, and spoils
 * fallocate. It also reports the highest offset written, and the bytes. */
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static long long extent, written;

static bool strikes(const char *fault) {
  static long calls;
  const char *chosen = getenv("FAULT");
  const char *at = getenv("FAULT_AT");
  return chosen != NULL && at != NULL && strcmp(chosen, fault) == 0 &&
         ++calls == strtol(at, NULL, 10);
}

ssize_t pwrite(int fd, const void *buf, size_t n, off_t offset) {
  __typeof__(pwrite) *real = (__typeof__(pwrite) *)dlsym(RTLD_NEXT, "pwrite");
  if (strikes("killed"))
    raise(SIGKILL);
  if (strikes("full")) {
    errno = ENOSPC;
    return -1;
  }
  ssize_t moved = real(fd, buf, n, offset);
  written += moved > 0 ? moved : 0;
  extent = offset + moved > extent ? offset + moved : extent;
  return moved;
}

ssize_t pread(int fd, void *buf, size_t nbytes, off_t offset) {
  __typeof__(pread) *real = (__typeof__(pread) *)dlsym(RTLD_NEXT, "pread");
  if (written > 0 && strikes("unreadable")) {
    errno = EIO;
    return -1;
  }
  ssize_t moved = real(fd, buf, nbytes, offset);
  if (written > 0 && moved > 0 && strikes("damaged"))
    ((unsigned char *)buf)[moved / 2] ^= 1U;
  return moved;
}

int fallocate(int fd, int mode, off_t offset, off_t len) {
  __typeof__(fallocate) *real = (__typeof__(fallocate) *)dlsym(RTLD_NEXT, "fallocate");
  errno = strikes("interrupted")     ? EINTR
          : strikes("unimplemented") ? ENOSYS
          : strikes("unsupported")   ? EOPNOTSUPP
                                     : 0;
  return errno != 0 ? -1 : real(fd, mode, offset, len);
}

__attribute__((destructor)) static void report(void) {
  if (written > 0)
    fprintf(stderr, "extent %lld written %lld\n", extent, written);
}
