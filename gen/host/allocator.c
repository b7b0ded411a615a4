/* Memory for Lua and GMP, counted so that a budget can bound it.
 *
 * Planning makes and drops small objects by the million, and a short run spends much of its time on
 * page faults. So small objects are cut from slabs, the first of which share one huge page, and
 * wait in a list for each size once they are freed. */
#include "host.h"

#include "runtime/pages.h"
#include "runtime/sanitizer.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#if RG_IS_SANITIZED /* the sanitizer has to see each object by itself */
enum { LARGEST_SMALL = 0 };
#else
enum { LARGEST_SMALL = 512 };
#endif
enum { GRAIN = 16, SLAB_BYTES = 64 << 10, GMP_BYTES_A_STEP = 256 << 10 };

typedef struct vacancy {
  struct vacancy *next;
} vacancy;

static struct {
  lua_State *state;
  vacancy *vacant[LARGEST_SMALL / GRAIN + 1];
  char *slab;
  size_t slab_left;
  size_t used, held;        /* by objects; and taken from the system, which is more */
  size_t limit, next_check; /* of `held`; of `used` */
  bool has_refused;
} heap = {.limit = SIZE_MAX, .next_check = SIZE_MAX};

static _Thread_local size_t unreported_gmp_bytes;

void *rg_or_exit(void *memory) {
  if (memory == NULL) {
    fputs("roomgen: out of memory\n", stderr);
    _Exit(RG_EXIT_LIMIT);
  }
  return memory;
}

static size_t rounded(size_t size) {
  return size + -size % GRAIN;
}

static void *hold(void *old, size_t old_size, size_t size) {
  bool is_allowed = size <= old_size || heap.held + size <= heap.limit;
  void *memory = is_allowed ? realloc(old, size) : NULL;
  heap.has_refused |= !is_allowed;
  heap.held += memory != NULL ? size - old_size : 0;
  return memory;
}

static void *take(size_t size) {
  if (size > LARGEST_SMALL)
    return hold(NULL, 0, size);
  vacancy *first = heap.vacant[size / GRAIN];
  if (first != NULL) {
    heap.vacant[size / GRAIN] = first->next;
    return first;
  }
  if (heap.slab_left < size) {
    char *slab = rg_take_lasting(SLAB_BYTES);
    if (slab == NULL && (slab = hold(NULL, 0, SLAB_BYTES)) == NULL)
      return NULL;
    heap.slab = slab;
    heap.slab_left = SLAB_BYTES;
  }
  heap.slab_left -= size;
  return heap.slab + heap.slab_left;
}

static void give_back(void *memory, size_t size) {
  if (size > LARGEST_SMALL) {
    heap.held -= size;
    free(memory);
  } else if (memory != NULL) {
    *(vacancy *)memory = (vacancy){heap.vacant[size / GRAIN]};
    heap.vacant[size / GRAIN] = memory;
  }
}

/* Lua lets garbage grow as large as what is alive, which near the limit is too much. */
static void check_limit(lua_State *L, lua_Debug *event) {
  (void)event;
  lua_sethook(L, NULL, 0, 0);
  lua_gc(L, LUA_GCCOLLECT);
  size_t room = heap.used < heap.limit ? heap.limit - heap.used : 0;
  heap.next_check = heap.used + (room > heap.limit / 8 ? room / 2 : heap.limit / 16);
}

static void *allocate_for_lua(void *context, void *old, size_t old_size, size_t size) {
  (void)context;
  old_size = old != NULL ? rounded(old_size) : 0;
  size = rounded(size);
  void *fresh = size == old_size ? old : NULL;
  if (old_size > LARGEST_SMALL && size > LARGEST_SMALL) {
    fresh = hold(old, old_size, size);
  } else if (size != old_size && (size == 0 || (fresh = take(size)) != NULL)) {
    if (old != NULL && fresh != NULL)
      memcpy(fresh, old, old_size < size ? old_size : size);
    give_back(old, old_size);
  }
  heap.used += fresh != NULL || size == 0 ? size - old_size : 0;
  if (heap.used > heap.next_check) {
    heap.next_check = SIZE_MAX;
    lua_sethook(heap.state, check_limit, LUA_MASKCOUNT, 1);
  }
  return fresh;
}

/* GMP cannot recover from a failed allocation, and by itself would abort. */
static void *reallocate_for_gmp(void *memory, size_t old_size, size_t size) {
  unreported_gmp_bytes += size > old_size ? size - old_size : 0;
  return rg_or_exit(realloc(memory, size > 0 ? size : 1));
}

static void *allocate_for_gmp(size_t size) {
  return reallocate_for_gmp(NULL, 0, size);
}

void rg_report_gmp_memory(lua_State *L) {
  if (unreported_gmp_bytes > GMP_BYTES_A_STEP) {
    int kibibytes = unreported_gmp_bytes >> 30 > 0 ? 1 << 20 : (int)(unreported_gmp_bytes >> 10);
    unreported_gmp_bytes = 0;
    lua_gc(L, LUA_GCSTEP, kibibytes);
  }
}

/* A state that luaL_newstate did not make needs its own way to show a script's warnings. */
static void show_warning(void *context, const char *text, int goes_on) {
  static bool is_on;
  static bool is_begun;
  (void)context;
  if (!is_begun && !goes_on && text[0] == '@') {
    is_on = strcmp(text, "@on") == 0 || (is_on && strcmp(text, "@off") != 0);
    return;
  }
  if (is_on)
    fprintf(stderr, "%s%s%s", is_begun ? "" : "Lua warning: ", text, goes_on ? "" : "\n");
  is_begun = goes_on;
}

lua_State *rg_new_state(void) {
  rg_map_lasting();
  mp_set_memory_functions(allocate_for_gmp, reallocate_for_gmp, NULL);
  heap.state = rg_or_exit(lua_newstate(allocate_for_lua, NULL));
  lua_setwarnf(heap.state, show_warning, NULL);
  return heap.state;
}

/* limit_heap(bytes?): Lua then runs out of memory if it would hold more, its first page aside.
 * Gives whether the last limit was ever hit. */
static int limit_heap(lua_State *L) {
  lua_Number bytes = luaL_optnumber(L, 1, (lua_Number)SIZE_MAX);
  heap.limit = bytes < (lua_Number)(SIZE_MAX / 2) ? (size_t)bytes : SIZE_MAX / 2;
  heap.next_check = heap.used + heap.limit / 2;
  lua_pushboolean(L, heap.has_refused);
  return 1;
}

static int heap_bytes(lua_State *L) {
  lua_pushinteger(L, (lua_Integer)heap.held);
  return 1;
}

void rg_open_allocator(lua_State *L) {
  static const luaL_Reg functions[] = {
      {"limit_heap", limit_heap}, {"heap_bytes", heap_bytes}, {NULL, NULL}};
  luaL_setfuncs(L, functions, 0);
}
