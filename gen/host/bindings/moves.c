/* Sorts the moves of a frontier by the states that they lead to, and packs them as a table. */
#include "gen/host/host.h"

#include <string.h>

enum { MAX_FIELDS = 4, FIRST_ROOM = 32, DIGIT_BITS = 8, DIGITS = 1 << DIGIT_BITS };

typedef struct {
  uint64_t target;
  int32_t fields[MAX_FIELDS];
} move;

/* Its user value holds the moves, so that they count against the budget. */
typedef struct {
  move *moves;
  size_t count, room;
  int fields;
} collector;

/* add(target, field...) */
static int add(lua_State *L) {
  collector *self = lua_touserdata(L, lua_upvalueindex(1));
  move added = {.target = (uint64_t)luaL_checkinteger(L, 1)};
  for (int i = 0; i < self->fields; i++)
    added.fields[i] = (int32_t)rg_check_range(L, i + 2, INT32_MIN, INT32_MAX);
  if (self->count == self->room) {
    size_t room = self->room > 0 ? 2 * self->room : FIRST_ROOM;
    move *moves = lua_newuserdatauv(L, room * sizeof *moves, 0);
    if (self->count > 0)
      memcpy(moves, self->moves, self->count * sizeof *moves);
    lua_setiuservalue(L, lua_upvalueindex(1), 1);
    self->moves = moves;
    self->room = room;
  }
  self->moves[self->count++] = added;
  return 0;
}

/* A radix sort of the moves' numbers, since moves with one target must keep their order. */
static const uint32_t *push_sorted(lua_State *L, const move *moves, size_t count) {
  uint32_t *sorted = lua_newuserdatauv(L, 2 * count * sizeof *sorted, 0);
  uint32_t *other = sorted + count;
  uint64_t bits = 0;
  for (size_t i = 0; i < count; i++) {
    sorted[i] = (uint32_t)i;
    bits |= moves[i].target;
  }
  for (int shift = 0; bits != 0; shift += DIGIT_BITS, bits >>= DIGIT_BITS) {
    uint32_t starts[DIGITS + 1] = {0};
    for (size_t i = 0; i < count; i++)
      starts[(moves[i].target >> shift) % DIGITS + 1]++;
    for (int digit = 1; digit < DIGITS; digit++)
      starts[digit] += starts[digit - 1];
    for (size_t i = 0; i < count; i++)
      other[starts[(moves[sorted[i]].target >> shift) % DIGITS]++] = sorted[i];
    uint32_t *spare = sorted;
    sorted = other;
    other = spare;
  }
  return sorted;
}

/* tabulate(fields, each_move) calls each_move(add). It gives the targets, ascending, as a string of
 * 64-bit integers; the table, as one of 32-bit integers in which each move has its target's number
 * from 0 and then its fields; and the number of moves. */
static int tabulate(lua_State *L) {
  int fields = (int)rg_check_range(L, 1, 1, MAX_FIELDS);
  lua_settop(L, 2);
  collector *self = lua_newuserdatauv(L, sizeof *self, 1);
  *self = (collector){.fields = fields};
  lua_pushvalue(L, 2);
  lua_pushvalue(L, -2);
  lua_pushcclosure(L, add, 1);
  lua_call(L, 1, 0);
  luaL_argcheck(L, self->count <= INT32_MAX, 2, "too many moves");

  const move *moves = self->moves;
  const uint32_t *sorted = push_sorted(L, moves, self->count);
  luaL_Buffer text;
  luaL_buffinit(L, &text);
  for (size_t i = 0; i < self->count; i++)
    if (i == 0 || moves[sorted[i]].target != moves[sorted[i - 1]].target)
      luaL_addlstring(&text, (const char *)&moves[sorted[i]].target, sizeof moves->target);
  luaL_pushresult(&text);

  size_t row = (size_t)(1 + fields) * sizeof(int32_t);
  char *table = luaL_buffinitsize(L, &text, self->count * row);
  int32_t number = 0;
  for (size_t i = 0; i < self->count; i++, table += row) {
    number += i > 0 && moves[sorted[i]].target != moves[sorted[i - 1]].target;
    memcpy(table, &number, sizeof number);
    memcpy(table + sizeof number, moves[sorted[i]].fields, row - sizeof number);
  }
  luaL_pushresultsize(&text, self->count * row);
  lua_pushinteger(L, (lua_Integer)self->count);
  return 3;
}

void rg_open_moves(lua_State *L) {
  lua_pushcfunction(L, tabulate);
  lua_setfield(L, -2, "tabulate");
}
