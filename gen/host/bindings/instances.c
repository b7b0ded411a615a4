/* Lets Lua solve one instance, and check the answer. Its lists are of people numbered from 1. */
#include "gen/host/host.h"

#include "runtime/sampling/referee.h"
#include "runtime/sampling/rotations.h"

#include <stdlib.h>

static const char SOLVER[] = "roomgen.solver";
static const char REFEREE[] = "roomgen.referee";

typedef struct {
  rg_network network;
  rg_instance instance;
  rg_rotations rotations;
  bool *is_made;
} solver;

static int check_people(lua_State *L) {
  luaL_checktype(L, 1, LUA_TTABLE);
  luaL_argcheck(L, lua_rawlen(L, 1) <= RG_MAX_PEOPLE, 1, "too many people");
  return (int)lua_rawlen(L, 1);
}

/* Pushes that person's list, and returns its length. */
static int push_list(lua_State *L, int who, int people) {
  bool is_list = lua_rawgeti(L, 1, who + 1) == LUA_TTABLE && lua_rawlen(L, -1) < (size_t)people;
  luaL_argcheck(L, is_list, 1, "not a list of lists of other people");
  return (int)lua_rawlen(L, -1);
}

static uint16_t check_person(lua_State *L, int list, int position, int people) {
  return (uint16_t)(rg_check_entry(L, list, position + 1, 1, people) - 1);
}

static bool read_network(lua_State *L, rg_network *network, int people) {
  network->people = people;
  network->start = calloc((size_t)people + 1, sizeof *network->start);
  if (network->start == NULL)
    return false;
  for (int who = 0; who < people; who++) {
    network->start[who + 1] = network->start[who] + (uint32_t)push_list(L, who, people);
    lua_pop(L, 1);
  }
  network->arcs = calloc((size_t)network->start[people] + 1, sizeof *network->arcs);
  if (network->arcs == NULL)
    return false;
  for (int who = 0; who < people; who++) {
    int length = push_list(L, who, people);
    for (int rank = 0; rank < length; rank++)
      network->arcs[network->start[who] + rank].person = check_person(L, -1, rank, people);
    lua_pop(L, 1);
  }
  return rg_network_join_arcs(network);
}

/* solver(lists) finds a stable partition. The lists must be mutual, and without repeats. */
static int create_solver(lua_State *L) {
  int people = check_people(L);
  solver *s = rg_push_object(L, SOLVER, sizeof *s);
  if (!read_network(L, &s->network, people) || !rg_instance_init(&s->instance, &s->network))
    return rg_push_errno(L);
  rg_instance_rank_in_order(&s->instance);
  rg_find_partition(&s->instance);
  return 1;
}

/* solver:successors() gives for each person the next on their cycle, in the present partition. */
static int successors(lua_State *L) {
  const solver *s = luaL_checkudata(L, 1, SOLVER);
  uint16_t next[RG_MAX_PEOPLE];
  int people = s->instance.count;
  for (int who = 0; who < people; who++)
    next[who] = (uint16_t)rg_successor(&s->instance, who);
  rg_make_rotations(&s->rotations, s->is_made, next);
  lua_createtable(L, people, 0);
  for (int who = 0; who < people; who++) {
    lua_pushinteger(L, next[who] + 1);
    lua_rawseti(L, -2, who + 1);
  }
  return 1;
}

/* solver:advance() goes on to another way to form the pairs, or back to the first and gives false.
 */
static int advance(lua_State *L) {
  solver *s = luaL_checkudata(L, 1, SOLVER);
  if (s->is_made == NULL && rg_find_rotations(&s->rotations, &s->instance))
    s->is_made = calloc((size_t)s->rotations.count + 1, sizeof *s->is_made);
  if (s->is_made == NULL) {
    rg_rotations_free(&s->rotations);
    return rg_push_errno(L);
  }
  lua_pushboolean(L, rg_next_set(&s->rotations, s->is_made));
  return 1;
}

static int collect_solver(lua_State *L) {
  solver *s = luaL_checkudata(L, 1, SOLVER);
  rg_network_free(&s->network);
  rg_instance_free(&s->instance);
  rg_rotations_free(&s->rotations);
  free(s->is_made);
  s->is_made = NULL;
  return 0;
}

/* referee(lists) */
static int create_referee(lua_State *L) {
  int people = check_people(L);
  size_t cells = (size_t)people * (size_t)people;
  rg_referee *referee = rg_push_object(L, REFEREE, sizeof *referee);
  *referee = (rg_referee){(size_t)people, calloc(cells + 1, sizeof(uint16_t)),
                          calloc(cells + 1, sizeof(uint16_t))};
  if (referee->lists == NULL || referee->places == NULL)
    return rg_push_errno(L);
  for (int who = 0; who < people; who++) {
    int length = push_list(L, who, people);
    for (int rank = 0; rank <= length; rank++) {
      uint16_t other = rank < length ? check_person(L, -1, rank, people) : (uint16_t)who;
      referee->lists[who * people + rank] = other;
      referee->places[who * people + other] = (uint16_t)(rank + 1);
    }
    lua_pop(L, 1);
  }
  return 1;
}

/* referee:flaw(successors) gives nil for a stable permutation. */
static int flaw(lua_State *L) {
  const rg_referee *referee = luaL_checkudata(L, 1, REFEREE);
  uint16_t next[RG_MAX_PEOPLE];
  for (int who = 0; who < (int)referee->people; who++)
    next[who] = check_person(L, 2, who, (int)referee->people);
  lua_pushstring(L, rg_find_flaw(referee, next));
  return 1;
}

static int collect_referee(lua_State *L) {
  rg_referee *referee = luaL_checkudata(L, 1, REFEREE);
  free(referee->lists);
  free(referee->places);
  *referee = (rg_referee){0};
  return 0;
}

void rg_open_instances(lua_State *L) {
  static const luaL_Reg solver_methods[] = {{"successors", successors},
                                            {"advance", advance},
                                            {"__gc", collect_solver},
                                            {"__close", collect_solver},
                                            {NULL, NULL}};
  static const luaL_Reg referee_methods[] = {
      {"flaw", flaw}, {"__gc", collect_referee}, {"__close", collect_referee}, {NULL, NULL}};
  static const luaL_Reg functions[] = {
      {"solver", create_solver}, {"referee", create_referee}, {NULL, NULL}};
  rg_define_class(L, SOLVER, solver_methods);
  rg_define_class(L, REFEREE, referee_methods);
  luaL_setfuncs(L, functions, 0);
}
