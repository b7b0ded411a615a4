/* Lets Lua count solvable instances. */
#include "gen/host/host.h"

#include "runtime/parallel.h"
#include "runtime/sampling/count.h"

#include <errno.h>
#include <stdlib.h>

static const char CLASS[] = "roomgen.sampler";

/* sampler(people, adjacency): without the latter, everyone meets. */
static int create(lua_State *L) {
  int people = (int)rg_check_range(L, 1, 0, RG_MAX_PEOPLE);
  bool is_complete = lua_isnoneornil(L, 2);
  size_t count = is_complete ? 0 : rg_list_edges(L, 2, NULL);
  rg_network *network = rg_push_object(L, CLASS, sizeof *network);
  uint16_t(*edges)[2] = is_complete ? NULL : calloc(count + 1, sizeof *edges);
  if (edges != NULL)
    rg_list_edges(L, 2, edges);
  bool is_made = (is_complete || edges != NULL) &&
                 rg_network_init(network, people, (const uint16_t(*)[2])edges, count);
  free(edges);
  return is_made ? 1 : rg_push_errno(L);
}

static int push_count(lua_State *L, int64_t count) {
  lua_pushinteger(L, count);
  errno = ENOMEM;
  return count >= 0 ? 1 : rg_push_errno(L);
}

/* sampler:count_sample(seed, first, samples, threads, edge probability) */
static int count_sample(lua_State *L) {
  return push_count(L, rg_count_sample(luaL_checkudata(L, 1, CLASS), luaL_checknumber(L, 6),
                                       (uint64_t)luaL_checkinteger(L, 2),
                                       (uint64_t)rg_check_range(L, 3, 0, LUA_MAXINTEGER),
                                       (uint64_t)rg_check_range(L, 4, 1, LUA_MAXINTEGER),
                                       (int)rg_check_range(L, 5, 1, RG_MAX_THREADS)));
}

static int count_all(lua_State *L) {
  return push_count(L, rg_count_all(luaL_checkudata(L, 1, CLASS)));
}

static int collect(lua_State *L) {
  rg_network_free(luaL_checkudata(L, 1, CLASS));
  return 0;
}

void rg_open_sampling(lua_State *L) {
  static const luaL_Reg methods[] = {{"count_sample", count_sample},
                                     {"count_all", count_all},
                                     {"__gc", collect},
                                     {"__close", collect},
                                     {NULL, NULL}};
  rg_define_class(L, CLASS, methods);
  lua_pushcfunction(L, create);
  lua_setfield(L, -2, "sampler");
  lua_pushinteger(L, RG_MAX_PEOPLE);
  lua_setfield(L, -2, "max_people");
}
