/* Lets Lua cost and anneal elimination trees, by a model that it supplies. */
#include "gen/host/host.h"

#include "runtime/sampling/instance.h"
#include "runtime/search/tree.h"

static const char CLASS[] = "roomgen.tree";
enum { MAX_WIDTH = 64 };

typedef struct {
  bool has_order;
  rg_tree tree; /* last, as its arrays follow it */
} lua_tree;

/* The tree is the first argument of the running method, and the model is its user value. */
static void ask_model(void *owner, rg_question question, rg_arguments arguments, double *answers) {
  static const char *const names[] = {"states", "join", "step"};
  lua_State *L = owner;
  lua_getiuservalue(L, 1, 1);
  lua_getfield(L, -1, names[question]);
  for (int i = 0; i < RG_ARGUMENTS; i++)
    lua_pushinteger(L, arguments.of[i]);
  lua_call(L, RG_ARGUMENTS, RG_ANSWERS);
  for (int i = 0; i < RG_ANSWERS; i++)
    answers[i] = lua_tonumber(L, i - RG_ANSWERS);
  lua_pop(L, RG_ANSWERS + 1);
}

/* elimination_tree(neighbours, model, max width, is dense) */
static int create(lua_State *L) {
  lua_Integer size = luaL_len(L, 1);
  luaL_argcheck(L, size >= 1 && size <= RG_MAX_PEOPLE, 1, "too few or too many vertices");
  luaL_checktype(L, 2, LUA_TTABLE);
  int max_width = (int)rg_check_range(L, 3, 1, MAX_WIDTH);
  bool is_dense = lua_toboolean(L, 4);
  size_t ends = 0;
  for (lua_Integer v = 1; v <= size; v++, lua_pop(L, 1)) {
    luaL_argcheck(L, lua_geti(L, 1, v) == LUA_TTABLE, 1, "a vertex has no list");
    ends += lua_rawlen(L, -1);
  }
  size_t bytes = offsetof(lua_tree, tree) + rg_tree_bytes((int)size, ends, max_width);
  rg_tree *tree = &((lua_tree *)rg_push_object(L, CLASS, bytes))->tree;
  rg_tree_init(tree, (int)size, max_width);
  tree->is_dense = is_dense;
  tree->rules.ask = ask_model;
  int *next = tree->neighbours;
  for (int v = 0; v < size; v++, lua_pop(L, 1)) {
    lua_geti(L, 1, v + 1);
    tree->nodes[v].neighbours = next;
    tree->nodes[v].degree = (int)lua_rawlen(L, -1);
    for (int i = 1; i <= tree->nodes[v].degree; i++)
      *next++ = (int)rg_check_entry(L, -1, i, 1, size) - 1;
  }
  lua_pushvalue(L, 2);
  lua_setiuservalue(L, -2, 1);
  return 1;
}

static lua_tree *check_tree(lua_State *L, bool needs_order) {
  lua_tree *self = luaL_checkudata(L, 1, CLASS);
  luaL_argcheck(L, self->has_order || !needs_order, 1, "it has no order");
  self->tree.rules.owner = L;
  return self;
}

/* tree:set_order(order) gives false if that is too wide. */
static int set_order(lua_State *L) {
  lua_tree *self = check_tree(L, false);
  int size = self->tree.size;
  int order[RG_MAX_PEOPLE];
  bool is_seen[RG_MAX_PEOPLE] = {false};
  for (int i = 0; i < size; i++) {
    order[i] = (int)rg_check_entry(L, 2, i + 1, 1, size) - 1;
    luaL_argcheck(L, !is_seen[order[i]], 2, "a vertex is repeated");
    is_seen[order[i]] = true;
  }
  self->has_order = false; /* in case the model raises an error */
  self->has_order = rg_tree_set_order(&self->tree, order);
  lua_pushboolean(L, self->has_order);
  return 1;
}

/* tree:anneal(seed, moves, first heat, last heat, share, per work, per move, per squared value) */
static int anneal(lua_State *L) {
  rg_tree *tree = &check_tree(L, true)->tree;
  tree->random = (uint64_t)luaL_checkinteger(L, 2);
  rg_tree_anneal(tree, (rg_cooling){.moves = (uint64_t)rg_check_range(L, 3, 0, LUA_MAXINTEGER),
                                    .first_heat = luaL_checknumber(L, 4),
                                    .last_heat = luaL_checknumber(L, 5),
                                    .share = luaL_checknumber(L, 6),
                                    .per_work = luaL_checknumber(L, 7),
                                    .per_move = luaL_checknumber(L, 8),
                                    .per_squared_value = luaL_checknumber(L, 9)});
  return 0;
}

/* tree:vertex(v) gives its parent or 0, the values that it leaves, and its work, values and moves.
 */
static int describe_vertex(lua_State *L) {
  const rg_tree *tree = &check_tree(L, true)->tree;
  const rg_tree_node *node = &tree->nodes[rg_check_range(L, 2, 1, tree->size) - 1];
  lua_pushinteger(L, node->parent + 1);
  lua_pushnumber(L, node->piece.states * node->piece.block);
  lua_pushnumber(L, node->piece.work);
  lua_pushnumber(L, node->piece.values);
  lua_pushnumber(L, node->piece.moves);
  return 5;
}

void rg_open_search(lua_State *L) {
  static const luaL_Reg methods[] = {
      {"set_order", set_order}, {"anneal", anneal}, {"vertex", describe_vertex}, {NULL, NULL}};
  rg_define_class(L, CLASS, methods);
  lua_pushcfunction(L, create);
  lua_setfield(L, -2, "elimination_tree");
}
