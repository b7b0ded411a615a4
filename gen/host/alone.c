/* The ranks of a program that runs as one process. */
#include "host.h"

void rg_open_ranks(lua_State *L) {
  (void)L;
}

int rg_close_ranks(int status) {
  return status;
}
