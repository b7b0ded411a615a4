/* Zeroed memory in huge pages, where the system has them: page faults dominate a short run, and
 * misses in the page tables slow a long one. */
#ifndef RG_PAGES_H
#define RG_PAGES_H

#include <stddef.h>

enum { RG_HUGE_PAGE = 2 << 20 };

/* Takes whole huge pages. Returns null, with errno set, on failure. */
void *rg_map_pages(size_t bytes);
void rg_unmap_pages(void *pages, size_t bytes);

/* Maps one huge page for what start-up makes, and never frees it: so the library does without. */
void rg_map_lasting(void);
/* Zeroed memory from that page. Null if it is full, or if there is none. */
void *rg_take_lasting(size_t bytes);

#endif
