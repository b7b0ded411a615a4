/* The route to a scratch file, in large blocks that bypass the page cache. */
#include "scratch.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

enum { BLOCK_BYTES = 8 << 20 };

/* Checksums stay in memory, so that a write which the disk loses is caught too. */
typedef struct {
  off_t offset;
  uint64_t checksum;
} written_block;

typedef struct {
  rg_route route;
  int file;
  bool is_direct;
  written_block *blocks; /* those that wait to be read */
  size_t count, capacity;
} scratch;

static rg_outcome fail(scratch *self, const char *action, const char *cause) {
  snprintf(self->route.failure, sizeof self->route.failure, "cannot %s the scratch file: %s",
           action, cause);
  return RG_FAILED;
}

static bool set_direct(scratch *self, bool is_direct) {
  int flags = fcntl(self->file, F_GETFL) & ~O_DIRECT;
  self->is_direct =
      fcntl(self->file, F_SETFL, is_direct ? flags | O_DIRECT : flags) == 0 && is_direct;
  return self->is_direct == is_direct;
}

/* Returns 0 or an errno value. Where the cache cannot be bypassed, it is emptied at once. */
static int move_block(scratch *self, bool is_outgoing, char *data, size_t bytes, off_t offset) {
  for (size_t done = 0; done < bytes;) {
    off_t at = offset + (off_t)done;
    ssize_t moved = is_outgoing ? pwrite(self->file, data + done, bytes - done, at)
                                : pread(self->file, data + done, bytes - done, at);
    int error = moved < 0 ? errno : moved == 0 ? EIO : 0;
    bool needs_cache = error == EINVAL && self->is_direct && set_direct(self, false);
    if (error != 0 && error != EINTR && !needs_cache)
      return error;
    done += moved > 0 ? (size_t)moved : 0;
  }
  if (!self->is_direct && is_outgoing && TEMP_FAILURE_RETRY(fdatasync(self->file)) != 0)
    return errno;
  if (!self->is_direct)
    posix_fadvise(self->file, offset, (off_t)bytes, POSIX_FADV_DONTNEED);
  return 0;
}

static bool remember(scratch *self, written_block block) {
  if (self->count == self->capacity) {
    written_block *larger = reallocarray(self->blocks, 2 * self->count + 1, sizeof block);
    if (larger == NULL)
      return false;
    self->blocks = larger;
    self->capacity = 2 * self->count + 1;
  }
  self->blocks[self->count++] = block;
  return true;
}

/* Whether it is as it was written. A block is read once. */
static bool recall(scratch *self, written_block block) {
  for (written_block *each = self->blocks; each < self->blocks + self->count; each++)
    if (each->offset == block.offset) {
      bool is_intact = each->checksum == block.checksum;
      *each = self->blocks[--self->count];
      return is_intact;
    }
  return false;
}

static rg_outcome advance(rg_route *route, rg_transfer *transfer) {
  scratch *self = (scratch *)route;
  char *data = transfer->data + transfer->progress;
  size_t left = transfer->bytes - transfer->progress;
  size_t bytes = left < BLOCK_BYTES ? left : BLOCK_BYTES;
  off_t offset = (off_t)((size_t)transfer->place * sizeof(uint32_t) + transfer->progress);
  int error = move_block(self, transfer->is_outgoing, data, bytes, offset);
  if (error != 0)
    return fail(self, transfer->is_outgoing ? "write to" : "read", strerror(error));
  written_block block = {offset, XXH3_64bits(data, bytes)};
  if (transfer->is_outgoing && !remember(self, block))
    return fail(self, "write to", strerror(ENOMEM));
  if (!transfer->is_outgoing && !recall(self, block))
    return fail(self, "read", "a block is damaged, as its checksum does not match");
  transfer->progress += bytes;
  return bytes < left ? RG_MOVING : RG_ARRIVED;
}

/* Some file systems, such as NFS, can make only a file with a name. */
static int open_nameless(const char *folder) {
  int file = open(folder, O_TMPFILE | O_EXCL | O_RDWR | O_CLOEXEC, 0600);
  if (file >= 0 || (errno != EOPNOTSUPP && errno != EISDIR))
    return file;
  char path[PATH_MAX];
  snprintf(path, sizeof path, "%s/.roomgen-XXXXXX", folder);
  file = mkostemp(path, O_CLOEXEC);
  if (file >= 0)
    unlink(path);
  return file;
}

/* Where room cannot be reserved, at least a limit on the size of a file shows at once. */
static bool reserve(int file, off_t bytes) {
  if (TEMP_FAILURE_RETRY(fallocate(file, 0, 0, bytes)) == 0)
    return true;
  bool is_unsupported = errno == EOPNOTSUPP || errno == ENOSYS;
  return is_unsupported && (ftruncate(file, bytes) == 0 || errno != EFBIG);
}

rg_route *rg_scratch_open(const char *folder, size_t bytes) {
  scratch *self = calloc(1, sizeof *self);
  if (self == NULL)
    return NULL;
  self->route = (rg_route){.advance = advance, .is_in_order = true};
  self->file = open_nameless(folder);
  if (self->file < 0 || !reserve(self->file, (off_t)bytes)) {
    int error = errno;
    rg_scratch_close(&self->route);
    errno = error;
    return NULL;
  }
  set_direct(self, true);
  return &self->route;
}

void rg_scratch_close(rg_route *route) {
  scratch *self = (scratch *)route;
  if (self->file >= 0)
    close(self->file);
  free(self->blocks);
  free(self);
}
