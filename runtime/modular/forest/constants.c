/* What the forest's visits need modulo one prime. */
#include "constants.h"

#include <assert.h>
#include <string.h>

_Static_assert(sizeof(rg_forest_constants) <= RG_TABLE_BYTES, "they are kept in the run's tables");

enum { FIRST_NODE = 2, MOMENTS = RG_MAX_NODES + 4, NO_NODE = 0 };

typedef struct {
  rg_run *run;
  rg_field field;
  rg_forest_constants *constants;
  int slots, rings;
  uint32_t moments[MOMENTS]; /* L(x^j), with the fixed point's factor */
} context;

static uint32_t ratio(const context *self, int64_t numerator, int denominator) {
  return rg_mul(self->field, numerator, rg_inverse(self->run, denominator));
}

static uint32_t with_radix(const context *self, int64_t value) {
  return rg_mul(self->field, value, self->constants->radix);
}

static int node_at(const context *self, int entry, int lane) {
  if (entry >= RG_FIRST_SLOT)
    return FIRST_NODE + rg_node_in(self->rings, entry - RG_FIRST_SLOT, lane);
  return entry == RG_ZERO ? 0 : entry == RG_MINUS ? -1 : 1;
}

/* The entry that has the same node in lane 0. */
static int in_first_lane(const context *self, int entry, int lane) {
  return entry < RG_FIRST_SLOT ? entry : RG_FIRST_SLOT + node_at(self, entry, lane) - FIRST_NODE;
}

static void take_factor(rg_field field, uint32_t *moments, int y) {
  for (int j = 0; j + 1 < MOMENTS; j++)
    moments[j] = rg_mod(field, moments[j] - (int64_t)y * moments[j + 1]);
}

static uint32_t residue_of(rg_field field, const char *digits) {
  uint32_t residue = 0;
  for (; *digits != '\0'; digits++)
    residue = rg_mod(field, 10LL * residue + (*digits - '0'));
  return residue;
}

static void find_moments(context *self, const rg_forest *forest) {
  rg_field field = self->field;
  uint32_t inverse = rg_power(field, residue_of(field, forest->denominator), field.prime - 2);
  uint32_t root =
      rg_square_root(field, rg_mul(field, residue_of(field, forest->numerator), inverse));
  uint32_t power = root;
  for (int j = 0; j + 2 < MOMENTS; j++, power = rg_mul(field, power, root))
    self->moments[j + 2] = rg_mod(field, (int64_t)self->moments[j] - ratio(self, power, j + 1));
  if (forest->fixed)
    take_factor(field, self->moments, 1);
}

/* L(x^power (1 - x)^minus (1 + x)^plus Q), where Q has each slot's factor but that of `skipped`. */
static int64_t over_full_set(const context *self, int power, int minus, int plus, int skipped) {
  uint32_t moments[MOMENTS];
  memcpy(moments, self->moments, sizeof moments);
  for (int i = 0; i < minus + plus; i++)
    take_factor(self->field, moments, i < minus ? 1 : -1);
  for (int y = FIRST_NODE; y < FIRST_NODE + self->slots; y++)
    if (y != skipped)
      take_factor(self->field, moments, y);
  return moments[power];
}

static void describe_full_set(const context *self) {
  int64_t values[RG_ENTRIES] = {[RG_ZERO] = over_full_set(self, 0, 2, 1, NO_NODE),
                                [RG_PLUS] = -over_full_set(self, 1, 1, 1, NO_NODE),
                                [RG_MINUS] = over_full_set(self, 1, 2, 0, NO_NODE),
                                [RG_PLUS_PLUS] = over_full_set(self, 1, 0, 1, NO_NODE),
                                [RG_ORIGIN] = 1};
  for (int v = FIRST_NODE; v < FIRST_NODE + self->slots; v++)
    values[RG_FIRST_SLOT + v - FIRST_NODE] = -v * over_full_set(self, 1, 2, 1, v);
  for (int t = 0; t < RG_FIRST_SLOT + self->slots; t++)
    for (int lane = 0; lane < RG_TILE; lane++)
      self->constants->full_set[t][lane] = with_radix(self, values[in_first_lane(self, t, lane)]);
}

/* Only B has an input at -1, and it needs no output there. From 1 to itself, the constant is for
 * the difference between 0 and the entry RG_PLUS_PLUS. */
static uint32_t weight_between(const context *self, int a, int v) {
  if (a * v == 1)
    return a == 1 ? 2 : 0;
  if (a == 0 || a == -1)
    return ratio(self, v, 1 - a * v);
  return ratio(self, ratio(self, v * (1LL + a), a), 1 - a * v);
}

static void describe_weights(const context *self, uint64_t (*prepare)(uint32_t, uint32_t)) {
  rg_forest_constants *c = self->constants;
  int entries = RG_FIRST_SLOT + self->slots;
  for (int lane = 0; lane < RG_TILE; lane++)
    for (int a = 0; a < entries; a++) {
      int node = node_at(self, a, lane);
      for (int v = RG_PLUS; v < entries; v++)
        c->weights[a][v][lane] =
            lane > 0 ? c->weights[in_first_lane(self, a, lane)][in_first_lane(self, v, lane)][0]
                     : prepare(self->field.prime, weight_between(self, node, node_at(self, v, 0)));
      if (node <= 0)
        continue;
      c->to_zero[a][0][lane] = with_radix(self, ratio(self, -1, node));
      c->to_zero[a][1][lane] = with_radix(self, ratio(self, 1, node));
      c->from_c[a][lane] = with_radix(self, ratio(self, node, 1 + node));
    }
}

/* R gains the factor (x - j) / (1 - x j); partial fractions do the rest. Fills lane 0. */
static void describe_update(const context *self, int slot, int t, int is_free) {
  int j = FIRST_NODE + slot;
  int node = node_at(self, t, 0);
  int above = is_free || t < RG_FIRST_SLOT ? node : 1; /* the root is above / below */
  int below = is_free || t < RG_FIRST_SLOT ? 1 : node;
  int64_t scale = with_radix(self, ratio(self, -1, j));
  int64_t shift =
      node == j ? 0
                : ratio(self, scale * (1 - j * j) % self->field.prime * below % self->field.prime,
                        above * j - below);
  rg_update *update = &self->constants->updates[slot][t][is_free];
  update->own[0] = t == RG_ORIGIN ? with_radix(self, -j) : rg_mod(self->field, scale + shift);
  update->pivot[0] = t == RG_ORIGIN      ? 0
                     : t == RG_PLUS_PLUS ? ratio(self, shift * j, j - 1)
                                         : rg_mod(self->field, -shift);
}

static void describe_updates(const context *self) {
  rg_forest_constants *c = self->constants;
  for (int lane = 0; lane < RG_TILE; lane++)
    for (int slot = 0; slot < self->slots; slot++) {
      for (int t = 0; t < RG_FIRST_SLOT + self->slots; t++)
        for (int is_free = 0; is_free < 2; is_free++) {
          if (lane == 0)
            describe_update(self, slot, t, is_free);
          const rg_update *first = &c->updates[rg_node_in(self->rings, slot, lane)]
                                              [in_first_lane(self, t, lane)][is_free];
          c->updates[slot][t][is_free].own[lane] = first->own[0];
          c->updates[slot][t][is_free].pivot[lane] = first->pivot[0];
        }
      c->plus_to_plus_plus[slot][lane] =
          self->field.prime - c->updates[slot][RG_PLUS_PLUS][0].pivot[lane];
    }
}

/* With U_v = v M_v, L(x A Q) is (U_1 + U_-1) / 2, and the fixed point's term is U_1. The sum over
 * the other members comes with a radix too few. */
static void describe_levels(const context *self, const rg_forest *forest) {
  for (int k = 0; k <= forest->nodes; k++) {
    int s = forest->nodes - k;
    int divisor = s % 2 == 1 || s == 0 ? 1 : s;
    int64_t half = k == 0 ? 0 : with_radix(self, ratio(self, 1, 2 * k));
    rg_level *level = &self->constants->levels[k];
    level->f_from_sum = with_radix(self, 2 * half);
    for (int is_member = 0; is_member < 2; is_member++) {
      level->f_from_plus[is_member] =
          rg_mul(self->field, half, 2 * (is_member + forest->fixed) - 1);
      level->f_from_minus[is_member] = rg_mul(self->field, half, 2 * is_member - 1);
    }
    level->c_from_f = with_radix(self, ratio(self, s % 2 == 1 ? 1 : -1, divisor));
    level->c_from_plus = with_radix(self, ratio(self, -(s + 1), divisor));
  }
}

void rg_prepare_forest(rg_run *run, const rg_forest *forest, uint32_t radix,
                       uint64_t (*prepare)(uint32_t, uint32_t)) {
  assert(forest->nodes >= 2 && forest->nodes <= RG_MAX_NODES);
  context self = {.run = run,
                  .field = run->field,
                  .constants = run->tables,
                  .slots = forest->nodes - 2,
                  .rings = rg_forest_shape_of(forest->nodes).rings};
  self.constants->radix = radix;
  find_moments(&self, forest);
  describe_full_set(&self);
  describe_weights(&self, prepare);
  describe_updates(&self);
  describe_levels(&self, forest);
}

/* The last visit leaves -C times the Vandermonde product of -1, nodes - 1, ..., 2, 1. */
void rg_modular_forest_finish(rg_run *run, rg_ref out, rg_ref space, const rg_forest *forest) {
  uint32_t value = rg_mul(run->field, rg_values(run, space)[0], forest->nodes % 2 == 1 ? 1 : -1);
  for (int person = 2; person <= forest->nodes + forest->fixed; person++)
    value = rg_mul(run->field, value, person);
  for (int node = 1; node < forest->nodes; node++) {
    value = rg_mul(run->field, value, rg_inverse(run, node + 1));
    for (int lower = 1; lower < node; lower++)
      value = rg_mul(run->field, value, rg_inverse(run, lower - node));
  }
  rg_values(run, out)[0] = value;
}
