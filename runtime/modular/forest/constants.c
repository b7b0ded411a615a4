/* The constants of the visits' matrix. Each is worked out for the nodes of lane 0; the other lanes
 * hold the same nodes in other slots, and copy it. */
#include "constants.h"

typedef struct {
  rg_forest_constants *constants;
  rg_run *run;
  rg_field field;
  int slots, entries;
  int twin[RG_TILE][RG_ENTRIES]; /* the entry that has the same node in lane 0 */
} context;

static uint32_t ratio(const context *self, int64_t numerator, int denominator) {
  return rg_mul(self->field, numerator, rg_inverse(self->run, denominator));
}

static uint32_t with_radix(const context *self, int64_t value) {
  return rg_mul(self->field, value, self->constants->radix);
}

static int node_of(int entry) {
  if (entry >= RG_FIRST_SLOT)
    return RG_FIRST_NODE + entry - RG_FIRST_SLOT;
  return entry == RG_ZERO ? 0 : entry == RG_MINUS ? -1 : 1;
}

/* ---- The integrals of the full set ---- */

/* L(x^power (1 - x)^minus (1 + x)^plus Q), where Q has each slot's factor but that of `skipped`. */
static int64_t over_slots(const context *self, rg_functional l, int power, int minus, int plus,
                          int skipped) {
  for (int i = 0; i < minus + plus; i++)
    rg_take_factor(&l, 1, i < minus ? -1 : 1);
  for (int t = RG_FIRST_SLOT; t < self->entries; t++)
    if (t != skipped)
      rg_take_factor(&l, 1, -node_of(t));
  return l.of[power];
}

static int64_t full_set_integral(const context *self, const rg_functional *l, int entry) {
  switch (entry) {
  case RG_ZERO:
    return over_slots(self, *l, 0, 2, 1, entry);
  case RG_MINUS:
    return over_slots(self, *l, 1, 2, 0, entry);
  case RG_PLUS:
    return -over_slots(self, *l, 1, 1, 1, entry);
  case RG_PLUS_PLUS:
    return over_slots(self, *l, 1, 0, 1, entry);
  case RG_ORIGIN:
    return 1;
  default:
    return -node_of(entry) * over_slots(self, *l, 1, 2, 1, entry);
  }
}

static void describe_entries(const context *self, const rg_functional *l) {
  rg_forest_constants *c = self->constants;
  for (int t = 0; t < self->entries; t++) {
    int a = node_of(t);
    c->full_set[t][0] = with_radix(self, full_set_integral(self, l, t));
    if (a > 0) {
      c->to_zero[t][0][0] = with_radix(self, ratio(self, -1, a));
      c->to_zero[t][1][0] = with_radix(self, ratio(self, 1, a));
      c->b_scale[t][0] = with_radix(self, ratio(self, a, 1 + a));
    }
  }
  for (int lane = 1; lane < RG_TILE; lane++)
    for (int t = 0; t < self->entries; t++) {
      int twin = self->twin[lane][t];
      c->full_set[t][lane] = c->full_set[twin][0];
      c->to_zero[t][0][lane] = c->to_zero[twin][0][0];
      c->to_zero[t][1][lane] = c->to_zero[twin][1][0];
      c->b_scale[t][lane] = c->b_scale[twin][0];
    }
}

/* ---- The weights ---- */

/* Only B has an input at -1, and it needs no output there. From 1 to itself, the constant is for
 * the difference between 0 and the entry RG_PLUS_PLUS. */
static uint32_t weight_between(const context *self, int a, int v) {
  if (a * v == 1)
    return a == 1 ? 2 : 0;
  if (a <= 0)
    return ratio(self, v, 1 - a * v);
  uint32_t scale = ratio(self, 1 + a, a);
  return v == 0 ? ratio(self, scale, a) : ratio(self, (int64_t)v * scale, 1 - a * v);
}

static void describe_weights(const context *self, rg_prepare *prepare) {
  rg_forest_constants *c = self->constants;
  for (int lane = 0; lane < RG_TILE; lane++)
    for (int a = 0; a < self->entries; a++)
      for (int v = 0; v < self->entries; v++)
        c->weights[a][v][lane] =
            lane > 0 ? c->weights[self->twin[lane][a]][self->twin[lane][v]][0]
                     : prepare(self->field.prime, weight_between(self, node_of(a), node_of(v)));
}

/* ---- The updates ---- */

/* R gains the factor (x - j) / (1 - x j); partial fractions do the rest. */
static void describe_update(const context *self, rg_update *update, int j, int t, bool is_free) {
  bool root_is_node = is_free || t < RG_FIRST_SLOT;
  int above = root_is_node ? node_of(t) : 1; /* the root is above / below */
  int below = root_is_node ? 1 : node_of(t);
  int64_t scale = with_radix(self, ratio(self, -1, j));
  int64_t shift = node_of(t) == j ? 0
                                  : ratio(self, rg_mul(self->field, scale, (1 - j * j) * below),
                                          above * j - below);
  update->own[0] = t == RG_ORIGIN ? with_radix(self, -j) : rg_mod(self->field, scale + shift);
  update->pivot[0] = t == RG_ORIGIN      ? 0
                     : t == RG_PLUS_PLUS ? ratio(self, shift * j, j - 1)
                                         : rg_mod(self->field, -shift);
}

static void describe_updates(const context *self) {
  rg_forest_constants *c = self->constants;
  for (int lane = 0; lane < RG_TILE; lane++)
    for (int slot = 0; slot < self->slots; slot++) {
      int twin_slot = self->twin[lane][RG_FIRST_SLOT + slot] - RG_FIRST_SLOT;
      for (int t = 0; t < self->entries; t++)
        for (int is_free = 0; is_free < 2; is_free++) {
          rg_update *update = &c->updates[slot][t][is_free];
          const rg_update *twin = &c->updates[twin_slot][self->twin[lane][t]][is_free];
          if (lane == 0)
            describe_update(self, update, RG_FIRST_NODE + slot, t, is_free);
          update->own[lane] = twin->own[0];
          update->pivot[lane] = twin->pivot[0];
        }
      c->plus_to_plus_plus[slot][lane] =
          self->field.prime - c->updates[slot][RG_PLUS_PLUS][0].pivot[lane];
    }
}

void rg_find_constants(rg_forest_constants *constants, rg_run *run, const rg_functional *l,
                       int slots, rg_prepare *prepare) {
  context self = {constants, run, run->field, slots, RG_FIRST_SLOT + slots, {{0}}};
  for (int lane = 0; lane < RG_TILE; lane++)
    for (int t = 0; t < self.entries; t++)
      self.twin[lane][t] =
          t < RG_FIRST_SLOT ? t : RG_FIRST_SLOT + rg_node_in(slots, t - RG_FIRST_SLOT, lane);
  describe_entries(&self, l);
  describe_weights(&self, prepare);
  describe_updates(&self);
}
