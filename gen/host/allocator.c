/* Memory for Lua and GMP.
 *
 * A short run spends much of its time on page faults and in malloc. So Lua's first small objects
 * are simply laid end to end in one huge page, and never freed: most are code, which stays. */
#include "host.h"

#include "runtime/pages.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LARGEST_LASTING = 64 << 10 };

void *rg_or_exit(void *memory) {
  if (memory == NULL) {
    fputs("roomgen: out of memory\n", stderr);
    _Exit(RG_EXIT_LIMIT);
  }
  return memory;
}

static void *allocate_for_lua(void *context, void *old, size_t old_size, size_t size) {
  (void)context;
  if (old != NULL && !rg_is_lasting(old)) {
    if (size > 0)
      return realloc(old, size);
    free(old);
    return NULL;
  }
  if (size == 0)
    return NULL;
  if (old != NULL && size <= old_size)
    return old;
  void *fresh = size <= LARGEST_LASTING ? rg_take_lasting(size) : NULL;
  fresh = fresh != NULL ? fresh : malloc(size);
  return fresh != NULL && old != NULL ? memcpy(fresh, old, old_size) : fresh;
}

/* GMP cannot recover from a failed allocation, and by itself would abort. */
static void *allocate_for_gmp(size_t size) {
  return rg_or_exit(malloc(size));
}

static void *reallocate_for_gmp(void *memory, size_t old_size, size_t size) {
  (void)old_size;
  return rg_or_exit(realloc(memory, size));
}

lua_State *rg_new_state(void) {
  mp_set_memory_functions(allocate_for_gmp, reallocate_for_gmp, NULL);
  lua_State *L = rg_or_exit(luaL_newstate());
  lua_setallocf(L, allocate_for_lua, NULL);
  return L;
}
