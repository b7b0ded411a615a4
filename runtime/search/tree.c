/* See tree.h. A seed must give one order everywhere, so there is no libm here, and no product is
 * fused with a sum: gcc does not fuse in ISO C, and clang is told. */
#include "tree.h"

#include "runtime/random.h"

#include <string.h>

#ifdef __clang__
#pragma STDC FP_CONTRACT OFF
#endif

enum { MAX_ARGUMENT = 255, MAX_CYCLES = 15, NEIGHBOURS_A_MOVE = 16 };

/* A piece in the making has two more contacts than is allowed: its own vertex, and one too many. */
static size_t contacts_a_piece(int max_width) {
  return (size_t)max_width + 2;
}

size_t rg_tree_bytes(int size, size_t ends, int max_width) {
  size_t n = (size_t)size;
  return sizeof(rg_tree) + n * sizeof(rg_tree_node) +
         (n + 2) * contacts_a_piece(max_width) * sizeof(rg_contact) + 2 * n * sizeof(void *) +
         ends * sizeof(int);
}

void rg_tree_init(rg_tree *tree, int size, int max_width) {
  tree->size = size;
  tree->max_width = max_width;
  tree->nodes = (rg_tree_node *)(tree + 1);
  rg_contact *room = (rg_contact *)(tree->nodes + size);
  for (int i = 0; i < size + 2; i++, room += contacts_a_piece(max_width))
    (i < size ? &tree->nodes[i].piece : &tree->spares[i - size])->contacts = room;
  tree->factors = (const rg_piece **)room;
  tree->neighbours = (int *)(tree->factors + 2 * size);
}

static uint8_t clamped(int value, int most) {
  return (uint8_t)(value < 0 ? 0 : value < most ? value : most);
}

static double size_of(const rg_piece *piece) {
  return piece->states * piece->block;
}

/* Plain x86-64 has no instruction for this, and the library's call is slow. */
static int count_bits(uint64_t bits) {
  bits -= bits >> 1 & 0x5555555555555555;
  bits = (bits & 0x3333333333333333) + (bits >> 2 & 0x3333333333333333);
  return (int)(((bits + (bits >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101 >> 56);
}

static void measure(rg_tree *tree, rg_piece *piece) {
  uint64_t rim = 0;
  double block = 1;
  int bulk = 0;
  int edges_in_bulk = tree->is_dense ? piece->vertices : -1;
  for (const rg_contact *c = piece->contacts; c < piece->contacts + piece->width; c++) {
    rim |= c->inside;
    bulk += c->edges == edges_in_bulk;
    block *= c->edges == edges_in_bulk ? 1 : c->edges + 1;
  }
  int cycles = piece->edges - piece->vertices - piece->width + 1;
  rg_arguments shape = {
      {(uint8_t)piece->width, (uint8_t)count_bits(rim), clamped(cycles, MAX_CYCLES)}};
  if (tree->is_dense)
    shape = (rg_arguments){{(uint8_t)bulk, clamped(piece->vertices, MAX_ARGUMENT)}};
  piece->bulk = bulk;
  piece->block = block;
  piece->states = rg_rule(&tree->rules, RG_ASK_STATES, shape)[0];
}

/* False once the piece is too wide. */
static bool add_contact(rg_tree *tree, rg_piece *piece, rg_contact added) {
  int *slot = &tree->nodes[added.vertex].slot;
  if (*slot == 0) {
    piece->contacts[piece->width] = added;
    *slot = ++piece->width;
    return piece->width <= tree->max_width + 1;
  }
  piece->contacts[*slot - 1].edges += added.edges;
  piece->contacts[*slot - 1].inside |= added.inside;
  return true;
}

/* Multiplies the pieces, smallest first, as a plan does. */
static bool multiply(rg_tree *tree, rg_piece *made, const rg_piece **factors, int count) {
  for (int i = 0; i < count; i++) {
    const rg_piece *factor = factors[i];
    int at = i;
    for (; at > 0 && size_of(factors[at - 1]) > size_of(factor); at--)
      factors[at] = factors[at - 1];
    factors[at] = factor;
  }
  for (int i = 0; i < count; i++) {
    const rg_piece *factor = factors[i];
    int apart = made->width + factor->width;
    for (int c = 0; c < factor->width; c++)
      if (!add_contact(tree, made, factor->contacts[c]))
        return false;
    made->vertices += factor->vertices;
    made->edges += factor->edges;
    if (i == 0) {
      made->states = factor->states;
      made->block = factor->block;
      made->bulk = factor->bulk;
      continue;
    }
    rg_arguments shared = {{(uint8_t)(apart - made->width)}};
    const double *join = rg_rule(&tree->rules, RG_ASK_JOIN, shared);
    made->work += join[0] * size_of(made) * size_of(factor);
    made->moves += join[1] * made->states * factor->states;
    double inputs = size_of(made) + size_of(factor);
    measure(tree, made);
    made->values = inputs + size_of(made);
  }
  return true;
}

/* Takes in the edges of x, drops it from the contacts, and adds what that costs. */
static bool eliminate(rg_tree *tree, rg_piece *made, int x) {
  const rg_piece front = *made;
  rg_tree_node *node = &tree->nodes[x];
  int own = 0;
  if (node->slot != 0) {
    rg_contact *contact = &made->contacts[node->slot - 1];
    own = contact->edges;
    *contact = made->contacts[--made->width];
    tree->nodes[contact->vertex].slot = node->slot;
    node->slot = 0;
  }
  int others = made->width;
  for (const int *y = node->neighbours; y < node->neighbours + node->degree; y++)
    if (tree->nodes[*y].left_at == tree->clock) {
      made->edges++;
      if (!add_contact(tree, made, (rg_contact){1ULL << x % 64, *y, 1}))
        return false;
    }
  made->vertices++;
  measure(tree, made);
  int edges = made->edges - front.edges;
  int fresh = made->width - others;
  rg_arguments step = {{(uint8_t)(edges - fresh), (uint8_t)fresh}};
  if (tree->is_dense) {
    int staying = front.bulk - (own == front.vertices);
    step = (rg_arguments){{(uint8_t)(edges - made->bulk), (uint8_t)(staying - made->bulk),
                           (uint8_t)own, (uint8_t)front.vertices,
                           (uint8_t)(tree->size - front.vertices - front.bulk)}};
  }
  const double *by = rg_rule(&tree->rules, RG_ASK_STEP, step);
  made->work +=
      by[0] * size_of(&front) + by[1] * front.states * made->block + by[2] * size_of(made);
  made->moves += by[3] * front.states + by[4] * made->states;
  double values = by[5] * size_of(&front) + by[6] * size_of(made);
  made->values = values > made->values ? values : made->values;
  return made->width <= tree->max_width;
}

/* The piece that x makes of those factors. */
static bool make_piece(rg_tree *tree, rg_piece *made, int x, const rg_piece **factors, int count) {
  *made = (rg_piece){
      .contacts = made->contacts, .bulk = tree->is_dense ? tree->size : 0, .states = 1, .block = 1};
  bool is_made = multiply(tree, made, factors, count) && eliminate(tree, made, x);
  for (int c = 0; c < made->width; c++)
    tree->nodes[made->contacts[c].vertex].slot = 0;
  return is_made;
}

static void adopt(rg_tree *tree, int parent, int child) {
  tree->nodes[child].parent = parent;
  if (parent != RG_NO_VERTEX) {
    tree->nodes[child].next_sibling = tree->nodes[parent].first_child;
    tree->nodes[parent].first_child = child;
  }
}

bool rg_tree_set_order(rg_tree *tree, const int *order) {
  tree->clock++;
  for (int i = 0; i < tree->size; i++) {
    rg_tree_node *node = &tree->nodes[order[i]];
    node->first_child = RG_NO_VERTEX;
    node->left_at = tree->clock;
    node->position = i;
    node->slot = 0;
  }
  for (int i = 0; i < tree->size; i++) {
    rg_tree_node *node = &tree->nodes[order[i]];
    int count = 0;
    for (int child = node->first_child; child != RG_NO_VERTEX;
         child = tree->nodes[child].next_sibling)
      tree->factors[count++] = &tree->nodes[child].piece;
    node->left_at = 0;
    if (!make_piece(tree, &node->piece, order[i], tree->factors, count))
      return false;
    int heir = tree->is_dense ? i + 1 : tree->size;
    for (int c = 0; c < node->piece.width; c++) {
      int position = tree->nodes[node->piece.contacts[c].vertex].position;
      heir = position < heir ? position : heir;
    }
    adopt(tree, heir < tree->size ? order[heir] : RG_NO_VERTEX, order[i]);
  }
  return true;
}

static bool touches(const rg_tree *tree, int below, int vertex) {
  const rg_piece *piece = &tree->nodes[below].piece;
  bool is_found = tree->is_dense;
  for (int c = 0; c < piece->width; c++)
    is_found |= piece->contacts[c].vertex == vertex;
  return is_found;
}

/* The logarithm to base 2 plus a constant, with straight lines between the powers of 2. */
static double doublings(double positive) {
  int64_t bits = 0;
  memcpy(&bits, &positive, sizeof bits);
  return (double)bits * 0x1p-52;
}

static double cost_of(const rg_piece *piece, const rg_cooling *aim) {
  return aim->per_work * piece->work + aim->per_move * piece->moves +
         aim->per_squared_value * piece->values * piece->values;
}

/* Makes the spares what the parent of x and then x would be if those two changed places. No other
 * piece would change. False if their cost, with the ballast, would grow by more doublings. */
static bool try_rotation(rg_tree *tree, int x, const rg_cooling *aim, double ballast,
                         double tolerance) {
  rg_tree_node *nodes = tree->nodes;
  const int parent = nodes[x].parent;
  const rg_piece **lower = tree->factors;
  const rg_piece **upper = tree->factors + tree->size;
  int lower_count = 0;
  int upper_count = 0;
  for (int child = nodes[parent].first_child; child != RG_NO_VERTEX;
       child = nodes[child].next_sibling)
    if (child != x)
      lower[lower_count++] = &nodes[child].piece;
  for (int child = nodes[x].first_child; child != RG_NO_VERTEX; child = nodes[child].next_sibling)
    if (touches(tree, child, parent))
      lower[lower_count++] = &nodes[child].piece;
    else
      upper[upper_count++] = &nodes[child].piece;
  upper[upper_count++] = &tree->spares[0];
  nodes[x].left_at = ++tree->clock;
  for (int c = 0; c < nodes[parent].piece.width; c++)
    nodes[nodes[parent].piece.contacts[c].vertex].left_at = tree->clock;

  double before = ballast + cost_of(&nodes[x].piece, aim) + cost_of(&nodes[parent].piece, aim);
  double most = doublings(before) + tolerance;
  if (!make_piece(tree, &tree->spares[0], parent, lower, lower_count))
    return false;
  double half = ballast + cost_of(&tree->spares[0], aim);
  return doublings(half) <= most && make_piece(tree, &tree->spares[1], x, upper, upper_count) &&
         doublings(half + cost_of(&tree->spares[1], aim)) <= most;
}

static void disown(rg_tree *tree, int child) {
  int parent = tree->nodes[child].parent;
  if (parent == RG_NO_VERTEX)
    return;
  int *link = &tree->nodes[parent].first_child;
  while (*link != child)
    link = &tree->nodes[*link].next_sibling;
  *link = tree->nodes[child].next_sibling;
}

static void exchange(rg_piece *a, rg_piece *b) {
  rg_piece kept = *a;
  *a = *b;
  *b = kept;
}

static void rotate(rg_tree *tree, int x) {
  rg_tree_node *nodes = tree->nodes;
  const int parent = nodes[x].parent;
  disown(tree, x);
  disown(tree, parent);
  adopt(tree, nodes[parent].parent, x);
  int child = nodes[x].first_child;
  nodes[x].first_child = RG_NO_VERTEX;
  while (child != RG_NO_VERTEX) {
    int next = nodes[child].next_sibling;
    adopt(tree, touches(tree, child, parent) ? parent : x, child);
    child = next;
  }
  adopt(tree, x, parent);
  exchange(&nodes[parent].piece, &tree->spares[0]);
  exchange(&nodes[x].piece, &tree->spares[1]);
}

void rg_tree_anneal(rg_tree *tree, rg_cooling cooling) {
  const rg_cooling *aim = &cooling;
  for (uint64_t moves = 0; moves < cooling.moves;) {
    double heat = cooling.first_heat +
                  (cooling.last_heat - cooling.first_heat) * (double)moves / (double)cooling.moves;
    double whole = 0;
    for (int x = 0; x < tree->size; x++)
      whole += cost_of(&tree->nodes[x].piece, aim);
    double ballast = cooling.share * whole;
    for (int turn = 0; turn < tree->size; turn++, moves++) {
      uint64_t bits = rg_next_random(&tree->random);
      int x = (int)((bits >> 32) * (uint64_t)tree->size >> 32);
      const rg_tree_node *node = &tree->nodes[x];
      if (node->parent == RG_NO_VERTEX)
        continue;
      int degrees = node->degree + tree->nodes[node->parent].degree;
      moves += (uint64_t)degrees / NEIGHBOURS_A_MOVE; /* hubs are slow */
      double luck = doublings(0x1p32) - doublings((double)(uint32_t)bits + 1);
      if (try_rotation(tree, x, aim, ballast, heat * luck))
        rotate(tree, x);
    }
  }
}
