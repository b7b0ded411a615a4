/* Zeroed memory in huge pages, where the system has them. */
#include "pages.h"

#include "sanitizer.h"

#include <stdatomic.h>
#include <stdint.h>
#include <sys/mman.h>

static size_t whole_pages(size_t bytes) {
  return bytes + -bytes % RG_HUGE_PAGE;
}

void *rg_map_pages(size_t bytes) {
  bytes = whole_pages(bytes);
  char *mapping =
      mmap(NULL, bytes + RG_HUGE_PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapping == MAP_FAILED)
    return NULL;
  size_t before = -(uintptr_t)mapping % RG_HUGE_PAGE;
  if (before > 0)
    munmap(mapping, before);
  munmap(mapping + before + bytes, RG_HUGE_PAGE - before);
#ifdef MADV_HUGEPAGE
  madvise(mapping + before, bytes, MADV_HUGEPAGE);
#endif
  return mapping + before;
}

void rg_unmap_pages(void *pages, size_t bytes) {
  munmap(pages, whole_pages(bytes));
}

static char *lasting;

void rg_map_lasting(void) {
#if !RG_IS_SANITIZED /* the sanitizer has to see each object by itself */
  lasting = rg_map_pages(RG_HUGE_PAGE);
#endif
}

void *rg_take_lasting(size_t bytes) {
  static atomic_size_t used;
  if (lasting == NULL || used + bytes > RG_HUGE_PAGE)
    return NULL;
  size_t start = atomic_fetch_add(&used, bytes + -bytes % _Alignof(max_align_t));
  return start + bytes <= RG_HUGE_PAGE ? lasting + start : NULL;
}
