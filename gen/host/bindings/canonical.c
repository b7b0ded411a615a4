/* Canonical forms of coloured graphs, from nauty. */
#include "gen/host/host.h"

#include "runtime/sampling/instance.h"

#include <limits.h>
#include <nauty.h>
#include <string.h>

static void *push_zeros(lua_State *L, size_t count, size_t size) {
  return memset(lua_newuserdatauv(L, count * size, 0), 0, count * size);
}

/* Lists the vertices by colour, and marks in `partition` where a colour ends. */
static void sort_by_colour(int n, int *colours, int *labels, int *partition) {
  for (int v = 0; v < n; v++) {
    int colour = colours[v];
    int at = v;
    for (; at > 0 && colours[at - 1] > colour; at--) {
      colours[at] = colours[at - 1];
      labels[at] = labels[at - 1];
    }
    colours[at] = colour;
    labels[at] = v;
  }
  for (int at = 0; at < n; at++)
    partition[at] = at + 1 < n && colours[at + 1] == colours[at];
}

/* canonical_form(colours, ends) gives a string that is equal for isomorphic graphs, and only for
 * them. `ends` lists the edges' ends in pairs. */
static int canonical_form(lua_State *L) {
  lua_Integer vertices = luaL_len(L, 1);
  lua_Integer ends = luaL_len(L, 2);
  luaL_argcheck(L, vertices >= 1 && vertices <= RG_MAX_PEOPLE, 1, "too few or too many vertices");
  int n = (int)vertices;
  int words = SETWORDSNEEDED(n);
  size_t size = (size_t)n * (size_t)words;
  graph *given = push_zeros(L, 2 * size, sizeof(graph));
  graph *canonical = given + size;
  int *colours = push_zeros(L, 4 * (size_t)n, sizeof(int));
  int *labels = colours + n;
  int *partition = labels + n;
  int *orbits = partition + n;
  for (int v = 0; v < n; v++)
    colours[v] = (int)rg_check_entry(L, 1, v + 1, 0, INT_MAX);
  for (lua_Integer i = 1; i < ends; i += 2) {
    int a = (int)rg_check_entry(L, 2, i, 1, n) - 1;
    int b = (int)rg_check_entry(L, 2, i + 1, 1, n) - 1;
    ADDONEEDGE(given, a, b, words);
  }
  sort_by_colour(n, colours, labels, partition);
  DEFAULTOPTIONS_GRAPH(options);
  statsblk statistics;
  options.getcanon = TRUE;
  options.defaultptn = FALSE;
  densenauty(given, labels, partition, orbits, &options, &statistics, words, n, canonical);
  lua_pushlstring(L, (const char *)colours, (size_t)n * sizeof(int));
  lua_pushlstring(L, (const char *)canonical, size * sizeof(graph));
  lua_concat(L, 2);
  return 1;
}

void rg_open_canonical(lua_State *L) {
  lua_pushcfunction(L, canonical_form);
  lua_setfield(L, -2, "canonical_form");
}
