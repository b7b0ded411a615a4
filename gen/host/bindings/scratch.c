/* Lets Lua look at a scratch folder, and open a route to a file in it. */
#include "gen/host/host.h"

#include "runtime/modular/transfer/scratch.h"

#include <errno.h>
#include <linux/magic.h>
#include <sys/stat.h>
#include <sys/vfs.h>

static const char CLASS[] = "roomgen.scratch";

/* folder_room(path) gives the free bytes, and whether they are memory; or nil, the reason, and
 * whether that is only that there is no such folder yet. */
static int folder_room(lua_State *L) {
  struct statfs system;
  if (statfs(lua_pushfstring(L, "%s/.", luaL_checkstring(L, 1)), &system) != 0) {
    bool is_missing = errno == ENOENT;
    rg_push_errno(L);
    lua_pushboolean(L, is_missing);
    return 3;
  }
  lua_pushnumber(L, (lua_Number)system.f_bavail * (lua_Number)system.f_frsize);
  lua_pushboolean(L, system.f_type == TMPFS_MAGIC || (uint32_t)system.f_type == RAMFS_MAGIC);
  return 2;
}

/* open_scratch(folder, bytes) gives the file; or nil, the reason, and whether that is the room. */
static int open_scratch(lua_State *L) {
  const char *folder = luaL_checkstring(L, 1);
  size_t bytes = (size_t)rg_check_range(L, 2, 1, LUA_MAXINTEGER);
  rg_route **route = rg_push_object(L, CLASS, sizeof(rg_route *));
  *route = rg_scratch_open(folder, bytes);
  if (*route != NULL)
    return 1;
  bool lacks_room = errno == ENOSPC || errno == EDQUOT || errno == EFBIG;
  rg_push_errno(L);
  lua_pushboolean(L, lacks_room);
  return 3;
}

/* file:route() is what a job takes; the file must outlive that job. */
static int route_of(lua_State *L) {
  lua_pushlightuserdata(L, *(rg_route **)luaL_checkudata(L, 1, CLASS));
  return 1;
}

static int close_scratch(lua_State *L) {
  rg_route **route = luaL_checkudata(L, 1, CLASS);
  if (*route != NULL)
    rg_scratch_close(*route);
  *route = NULL;
  return 0;
}

void rg_open_scratch(lua_State *L) {
  static const luaL_Reg methods[] = {
      {"route", route_of}, {"__gc", close_scratch}, {"__close", close_scratch}, {NULL, NULL}};
  static const luaL_Reg functions[] = {
      {"folder_room", folder_room}, {"open_scratch", open_scratch}, {NULL, NULL}};
  rg_define_class(L, CLASS, methods);
  luaL_setfuncs(L, functions, 0);
}
