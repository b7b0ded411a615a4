/* Helpers for writing Lua functions in C. */
#include "gen/host/host.h"

#include <errno.h>
#include <string.h>

void rg_define_class(lua_State *L, const char *name, const luaL_Reg *methods) {
  luaL_newmetatable(L, name);
  luaL_setfuncs(L, methods, 0);
  lua_pushvalue(L, -1);
  lua_setfield(L, -2, "__index");
  lua_pop(L, 1);
}

void *rg_push_object(lua_State *L, const char *name, size_t size) {
  void *object = memset(lua_newuserdatauv(L, size, 1), 0, size);
  luaL_setmetatable(L, name);
  return object;
}

int rg_push_errno(lua_State *L) {
  const char *reason = strerror(errno);
  lua_pushnil(L);
  lua_pushstring(L, reason);
  return 2;
}

lua_Integer rg_check_range(lua_State *L, int index, lua_Integer low, lua_Integer high) {
  lua_Integer value = luaL_checkinteger(L, index);
  if (value < low || value > high)
    luaL_argerror(L, index, lua_pushfstring(L, "%I is not between %I and %I", value, low, high));
  return value;
}

lua_Integer rg_check_entry(lua_State *L, int index, lua_Integer position, lua_Integer low,
                           lua_Integer high) {
  int is_integer = 0;
  lua_geti(L, index, position);
  lua_Integer value = lua_tointegerx(L, -1, &is_integer);
  lua_pop(L, 1);
  if (!is_integer || value < low || value > high)
    luaL_argerror(L, index,
                  lua_pushfstring(L, "entry %I is not between %I and %I", position, low, high));
  return value;
}
