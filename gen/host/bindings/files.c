/* What Lua's io library lacks: atomic and durable writes, folders, checksums. */
#include "gen/host/host.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

static bool write_all(int file, const char *bytes, size_t size) {
  while (size > 0) {
    ssize_t written = write(file, bytes, size);
    if (written < 0 && errno != EINTR)
      return false;
    if (written > 0) {
      bytes += written;
      size -= (size_t)written;
    }
  }
  return true;
}

/* Keeps the errno of the first failure. */
static bool close_after(int file, bool succeeded) {
  int error = errno;
  bool closed = close(file) == 0;
  if (!succeeded)
    errno = error;
  return succeeded && closed;
}

/* Makes the folder's entry for `path` survive a power cut, where the file system can. */
static void sync_parent(const char *path) {
  char copy[PATH_MAX];
  snprintf(copy, sizeof copy, "%s", path);
  int folder = open(dirname(copy), O_RDONLY | O_DIRECTORY);
  if (folder >= 0)
    close_after(folder, fsync(folder) == 0);
}

static bool replace_file(const char *path, mode_t mode, const char *bytes, size_t size) {
  char temporary[PATH_MAX + sizeof "/.roomgen-XXXXXX"];
  char copy[PATH_MAX];
  snprintf(copy, sizeof copy, "%s", path);
  snprintf(temporary, sizeof temporary, "%s/.roomgen-XXXXXX", dirname(copy));
  int file = mkstemp(temporary);
  if (file < 0)
    return false;
  fchmod(file, mode); /* some file systems have no modes */
  if (close_after(file, write_all(file, bytes, size) && fsync(file) == 0) &&
      rename(temporary, path) == 0) {
    sync_parent(path);
    return true;
  }
  int error = errno;
  unlink(temporary);
  errno = error;
  return false;
}

/* write_file(path, text): afterwards the file holds all of the text, or is as it was. */
static int write_file(lua_State *L) {
  const char *path = luaL_checkstring(L, 1);
  size_t size = 0;
  const char *bytes = luaL_checklstring(L, 2, &size);
  struct stat existing;
  char resolved[PATH_MAX];
  bool written = false;
  if (stat(path, &existing) != 0) {
    mode_t mask = umask(0);
    umask(mask);
    written = errno == ENOENT && replace_file(path, DEFFILEMODE & ~mask, bytes, size);
  } else if (S_ISREG(existing.st_mode)) {
    written = access(path, W_OK) == 0 && realpath(path, resolved) != NULL &&
              replace_file(resolved, existing.st_mode & ACCESSPERMS, bytes, size);
  } else { /* a device or a pipe must not be replaced */
    int file = open(path, O_WRONLY);
    written = file >= 0 && close_after(file, write_all(file, bytes, size));
  }
  lua_pushboolean(L, written);
  return written ? 1 : rg_push_errno(L);
}

/* Succeeds if it is there already. */
static int make_folder(lua_State *L) {
  const char *path = luaL_checkstring(L, 1);
  struct stat existing;
  if (mkdir(path, ACCESSPERMS) == 0) {
    sync_parent(path);
  } else {
    int error = errno == EEXIST ? ENOTDIR : errno;
    bool is_folder = stat(path, &existing) == 0 && S_ISDIR(existing.st_mode);
    errno = error;
    if (!is_folder)
      return rg_push_errno(L);
  }
  lua_pushboolean(L, true);
  return 1;
}

static int list_folder(lua_State *L) {
  DIR *folder = opendir(luaL_checkstring(L, 1));
  if (folder == NULL)
    return rg_push_errno(L);
  lua_newtable(L);
  lua_Integer count = 0;
  for (const struct dirent *entry; (entry = readdir(folder)) != NULL;) {
    lua_pushstring(L, entry->d_name);
    lua_rawseti(L, -2, ++count);
  }
  closedir(folder);
  return 1;
}

static int is_writable(lua_State *L) {
  lua_pushboolean(L, true);
  return access(luaL_checkstring(L, 1), W_OK) == 0 ? 1 : rg_push_errno(L);
}

static int checksum(lua_State *L) {
  size_t size = 0;
  const char *bytes = luaL_checklstring(L, 1, &size);
  lua_pushinteger(L, (lua_Integer)crc32_z(0, (const Bytef *)bytes, size));
  return 1;
}

void rg_open_files(lua_State *L) {
  static const luaL_Reg functions[] = {{"write_file", write_file},   {"make_folder", make_folder},
                                       {"list_folder", list_folder}, {"is_writable", is_writable},
                                       {"crc32", checksum},          {NULL, NULL}};
  luaL_setfuncs(L, functions, 0);
}
