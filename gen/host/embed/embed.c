/* A tool of the build: embed OUTPUT PATH... writes a C file that holds those files, so that the
 * program needs no others. Lua goes in compiled, which saves a good part of a short run. */
#include <lauxlib.h>
#include <lua.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

static int write_bytes(lua_State *L, const void *bytes, size_t size, void *output) {
  (void)L;
  for (size_t i = 0; i < size; i++)
    fprintf(output, "%d,", ((const unsigned char *)bytes)[i]);
  return 0;
}

static bool write_file(lua_State *L, const char *path, FILE *output) {
  FILE *input = fopen(path, "rb");
  if (input == NULL) {
    perror(path);
    return false;
  }
  luaL_Buffer text;
  luaL_buffinit(L, &text);
  for (size_t size; (size = fread(luaL_prepbuffer(&text), 1, LUAL_BUFFERSIZE, input)) > 0;)
    luaL_addsize(&text, size);
  luaL_pushresult(&text);
  fclose(input);
  size_t size = 0;
  const char *bytes = lua_tolstring(L, -1, &size);
  const char *ending = strrchr(path, '.');
  if (ending == NULL || strcmp(ending, ".lua") != 0)
    return write_bytes(L, bytes, size, output) == 0;
  if (luaL_loadbuffer(L, bytes, size, lua_pushfstring(L, "=roomgen:%s", path)) != LUA_OK) {
    fprintf(stderr, "%s\n", lua_tostring(L, -1));
    return false;
  }
  return lua_dump(L, write_bytes, output, false) == 0;
}

int main(int argc, char **argv) {
  FILE *output = argc > 1 ? fopen(argv[1], "w") : NULL;
  if (output == NULL)
    return 1;
  lua_State *L = luaL_newstate();
  bool written = L != NULL;
  fputs("#include \"gen/host/host.h\"\n", output);
  for (int i = 2; i < argc && written; i++) {
    fprintf(output, "static const unsigned char file%d[] = {", i);
    written = write_file(L, argv[i], output);
    fputs("0};\n", output);
    lua_settop(L, 0);
  }
  fputs("const rg_embedded_file rg_embedded_files[] = {\n", output);
  for (int i = 2; i < argc; i++)
    fprintf(output, "  {\"%s\", file%d, sizeof file%d - 1},\n", argv[i], i, i);
  fputs("  {0, 0, 0}};\n", output);
  if (L != NULL)
    lua_close(L);
  return fclose(output) == 0 && written ? 0 : 1;
}
