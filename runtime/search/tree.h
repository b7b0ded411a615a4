/* An order as its elimination tree, with a model's cost for each vertex, and simulated annealing
 * on that tree. A vertex's children are the pieces that it touches when it goes. */
#ifndef RG_SEARCH_TREE_H
#define RG_SEARCH_TREE_H

#include "rules.h"

#include <stdbool.h>
#include <stddef.h>

enum { RG_NO_VERTEX = -1 };

/* A vertex next to a piece. */
typedef struct {
  uint64_t inside; /* a bit for each of its neighbours in the piece, by their numbers modulo 64 */
  int vertex, edges;
} rg_contact;

/* A vertex with all that is below it, and the cost of that vertex alone. */
typedef struct {
  rg_contact *contacts;
  int width, bulk, vertices, edges;
  double states, block;
  double work, values, moves;
} rg_piece;

typedef struct {
  int parent, first_child, next_sibling;
  int degree;
  const int *neighbours;
  rg_piece piece;
  int position;     /* in the order that was last set */
  int slot;         /* from 1, among the contacts of the piece that is being made; or 0 */
  uint64_t left_at; /* it has not gone if this is the tree's clock */
} rg_tree_node;

typedef struct {
  int size, max_width;
  bool is_dense; /* all that has gone is one piece, with a bulk */
  uint64_t clock, random;
  rg_tree_node *nodes;
  const rg_piece **factors; /* room for two lists of all the pieces */
  int *neighbours;          /* room for all the nodes' lists, which the caller fills */
  rg_piece spares[2];       /* for a move that may be turned down */
  rg_rules rules;
} rg_tree;

typedef struct {
  uint64_t moves;
  double first_heat, last_heat; /* the doublings of the cost that a move may typically bring */
  double share;                 /* of the whole cost, added to that of the two vertices moved */
  double per_work, per_move, per_squared_value; /* what the cost of a vertex is made of */
} rg_cooling;

/* `ends` is twice the number of edges. */
size_t rg_tree_bytes(int size, size_t ends, int max_width);
/* In that many zeroed bytes. The caller then sets the neighbours, `is_dense` and the rules. */
void rg_tree_init(rg_tree *tree, int size, int max_width);
/* False if a piece is too wide; the tree is then of no use until it gets another order. */
bool rg_tree_set_order(rg_tree *tree, const int *order);
void rg_tree_anneal(rg_tree *tree, rg_cooling cooling);

#endif
