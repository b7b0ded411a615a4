/* The forest formula on GMP integers, with the nodes 0, 1, ..., nodes - 1.
 *
 * A visit holds its numbers times the Vandermonde product of the free nodes, those outside its set,
 * which clears Lagrange's denominators; and times a factor that depends only on their count.
 * For the edge probability a / b, a number is u + w sqrt(a b), stored as its parts u and w. If
 * that root is an integer there is just one part. */
#include "runtime/interface/forest.h"
#include "tables.h"

enum { MAX_TERMS = 72, MAX_PARTS = 2 };

typedef struct {
  mpz_t part[MAX_PARTS];
} number;

typedef struct {
  int terms;
  number at[MAX_TERMS];
} polynomial;

typedef struct {
  const rg_forest *forest;
  int parts;
  mpz_t radicand, unit; /* a b, and the factor that makes the moments integers */
  polynomial moments;   /* unit L(x^j) */
  polynomial a, b, basis, product, quotient;
  polynomial m, n; /* M_v and N_v, by node */
  number f, c, term;
} visitor;

/* ---- Numbers and polynomials ---- */

#define EACH_PART for (int i = 0; i < self->parts; i++)

static void each_integer(visitor *self, void (*action)(mpz_ptr)) {
  polynomial *all[] = {&self->moments, &self->a,        &self->b, &self->basis,
                       &self->product, &self->quotient, &self->m, &self->n};
  for (int i = 0; i < MAX_PARTS; i++) {
    for (size_t p = 0; p < sizeof all / sizeof(polynomial *); p++)
      for (int j = 0; j < MAX_TERMS; j++)
        action(all[p]->at[j].part[i]);
    action(self->f.part[i]);
    action(self->c.part[i]);
    action(self->term.part[i]);
  }
  action(self->radicand);
  action(self->unit);
}

/* x = scale x + times y. */
static void combine(const visitor *self, number *x, long scale, const number *y, long times) {
  EACH_PART {
    if (scale != 1)
      mpz_mul_si(x->part[i], x->part[i], scale);
    if (times >= 0)
      mpz_addmul_ui(x->part[i], y->part[i], (unsigned long)times);
    else
      mpz_submul_ui(x->part[i], y->part[i], (unsigned long)-times);
  }
}

/* p = p (constant + linear x). */
static void multiply(const visitor *self, polynomial *p, long constant, long linear) {
  combine(self, &p->at[p->terms], 0, &p->at[0], 0);
  for (int j = p->terms++; j >= 0; j--)
    combine(self, &p->at[j], constant, &p->at[j > 0 ? j - 1 : 0], j > 0 ? linear : 0);
}

/* out = p / (1 - x v), which must leave no remainder. With v = 0 it is a copy. */
static void divide(const visitor *self, polynomial *out, const polynomial *p, long v) {
  out->terms = p->terms;
  for (int j = 0; j < p->terms; j++) {
    combine(self, &out->at[j], 0, &p->at[j], 1);
    if (j > 0)
      combine(self, &out->at[j], 1, &out->at[j - 1], v);
  }
}

/* out = unit L(x^shift p). */
static void apply_l(visitor *self, number *out, const polynomial *p, int shift) {
  const number *moments = self->moments.at + shift;
  EACH_PART mpz_set_ui(out->part[i], 0);
  if (self->parts > 1) {
    for (int j = 0; j < p->terms; j++)
      mpz_addmul(out->part[0], p->at[j].part[1], moments[j].part[1]);
    mpz_mul(out->part[0], out->part[0], self->radicand);
  }
  for (int j = 0; j < p->terms; j++) {
    EACH_PART mpz_addmul(out->part[i], p->at[j].part[i], moments[j].part[0]);
    if (self->parts > 1)
      mpz_addmul(out->part[1], p->at[j].part[0], moments[j].part[1]);
  }
}

/* ---- The recursion ---- */

/* L(x^(j + 2)) = L(x^j) - r^(j + 1) / (j + 1), where r = sqrt(a b) / b. */
static void open_visitor(visitor *self, const rg_forest *forest) {
  int terms = forest->nodes + 4;
  mpz_t b, root, power, share;
  mpz_inits(b, root, power, share, NULL);
  each_integer(self, mpz_init);
  self->forest = forest;
  mpz_set_str(b, forest->denominator, 10);
  mpz_set_str(self->radicand, forest->numerator, 10);
  mpz_mul(self->radicand, self->radicand, b);
  self->parts = mpz_perfect_square_p(self->radicand) ? 1 : 2;
  mpz_sqrt(root, self->radicand);
  mpz_set_ui(self->unit, 1);
  for (int j = 1; j + 1 < terms; j++)
    mpz_lcm_ui(self->unit, self->unit, (unsigned long)j);
  mpz_pow_ui(power, b, (unsigned long)terms);
  mpz_mul(self->unit, self->unit, power);
  mpz_set(power, self->unit);
  for (int j = 0; j + 2 < terms; j++) {
    int part = (j + 1) % self->parts; /* unit r^(j + 1) is `power` in this part */
    mpz_divexact(power, power, b);
    if (part == 0)
      mpz_mul(power, power, self->parts == 1 ? root : self->radicand);
    mpz_divexact_ui(share, power, (unsigned long)j + 1);
    mpz_sub(self->moments.at[j + 2].part[part], self->moments.at[j].part[part], share);
  }
  mpz_clears(b, root, power, share, NULL);
}

/* Lagrange's formula, for one number of each pair; then the product with Q. */
static void interpolate(visitor *self, polynomial *p, unsigned long long set, mpz_t **pairs,
                        int which) {
  p->terms = 0;
  self->basis.terms = 1;
  mpz_set_ui(self->basis.at[0].part[0], 1);
  for (int a = self->forest->nodes - 1; a >= 0; a--) {
    if (set >> a & 1U)
      continue;
    multiply(self, p, -a, 1);
    for (int j = 0; j < p->terms; j++) /* the sign counts the free nodes above a */
      EACH_PART {
        (p->terms % 2 ? mpz_addmul : mpz_submul)(p->at[j].part[i], self->basis.at[j].part[0],
                                                 pairs[a][which * self->parts + i]);
      }
    multiply(self, &self->basis, -a, 1);
  }
  for (int y = 0; y < self->forest->nodes; y++)
    if (set >> y & 1U)
      multiply(self, p, 1, -y);
}

/* results[v] = unit L(x^shift p / (1 - x v)), for each v of the set. */
static void leave_out_each(visitor *self, polynomial *results, const polynomial *p, int shift,
                           unsigned long long set) {
  for (int v = 0; v < self->forest->nodes; v++)
    if (set >> v & 1U) {
      divide(self, &self->quotient, p, v);
      apply_l(self, &results->at[v], &self->quotient, shift);
    }
}

static long cycle_divisor(int s) {
  return s % 2 == 1 || s == 0 ? 1 : s;
}

/* Reads pairs[a] for each free node and writes pairs[v] for each member. The new pairs have the
 * further factor unit k c_s, and self->c the factor unit k, with 1 in place of k = 0. */
static void visit(visitor *self, unsigned long long set, mpz_t **pairs) {
  int s = 0;
  for (int y = 0; y < self->forest->nodes; y++)
    s += (int)(set >> y & 1U);
  int is_full = s == self->forest->nodes;
  long k = is_full ? 1 : self->forest->nodes - s;
  interpolate(self, &self->a, set, pairs, 0);
  interpolate(self, &self->b, set, pairs, 1);

  EACH_PART { /* -A(0), or 1 for the full set */
    mpz_set_si(self->f.part[i], is_full && i == 0);
    mpz_sub(self->f.part[i], self->f.part[i], self->a.at[0].part[i]);
    mpz_mul(self->f.part[i], self->f.part[i], self->unit);
  }
  divide(self, &self->product, &self->a, 0);
  multiply(self, &self->product, 1, -1);
  multiply(self, &self->product, 1, 1);
  if (self->forest->fixed) {
    apply_l(self, &self->term, &self->product, 0);
    combine(self, &self->f, 1, &self->term, 1);
    multiply(self, &self->product, 1, -1);
    multiply(self, &self->a, 1, -1);
    multiply(self, &self->b, 1, -1);
  }
  leave_out_each(self, &self->m, &self->product, 0, set);
  apply_l(self, &self->term, &self->a, 1);
  combine(self, &self->f, 1, &self->term, -1);
  for (int v = 0; v < self->forest->nodes; v++)
    combine(self, &self->f, 1, &self->m.at[v], set >> v & 1U ? v : 0);

  apply_l(self, &self->c, &self->b, 1);
  combine(self, &self->c, (s + 1) * k, &self->f, s % 2 ? -1 : 1);
  multiply(self, &self->b, 1, -1);
  leave_out_each(self, &self->n, &self->b, 1, set);

  for (int v = 0; v < self->forest->nodes; v++)
    if (set >> v & 1U) {
      combine(self, &self->m.at[v], v * k * cycle_divisor(s), &self->f, cycle_divisor(s));
      combine(self, &self->n.at[v], (1 + v) * k * cycle_divisor(s), &self->c, -1);
      EACH_PART {
        mpz_set(pairs[v][i], self->m.at[v].part[i]);
        mpz_set(pairs[v][self->parts + i], self->n.at[v].part[i]);
      }
    }
}

/* ---- The steps ---- */

void rg_forest_start(rg_run *run, rg_ref space, const rg_forest *forest) {
  create_table(run, space, (size_t)2 * MAX_PARTS << (forest->nodes - forest->top), NULL);
}

/* Counts down. In `space`, the pairs across a lower node y wait in the places from 2^y on, and
 * place 0 takes the last C. */
void rg_visit(rg_run *run, rg_ref space, const rg_forest *forest, int members,
              const rg_ref *edges) {
  int lower = forest->nodes - forest->top;
  mpz_t *queues = run->tables[space->id].values;
  mpz_t *pairs[MAX_TERMS] = {0};
  visitor state;
  visitor *self = &state;
  open_visitor(self, forest);
  size_t width = 2 * (size_t)self->parts;
  for (int i = 0; i < forest->top; i++)
    if (members >> i & 1)
      create_table(run, edges[i], width << lower, NULL);
  for (size_t low = (size_t)1 << lower; low-- > 0;) {
    for (int y = 0; y < forest->nodes; y++)
      pairs[y] = y < lower ? queues + (((size_t)1 << y) + low % ((size_t)1 << y)) * width
                           : run->tables[edges[y - lower]->id].values + low * width;
    visit(self, (unsigned long long)members << lower | low, pairs);
  }
  mpz_set(queues[0], self->c.part[0]);
  mpz_set(run->tables[space->id].denominator, self->unit);
  each_integer(self, mpz_clear);
}

void rg_forest_finish(rg_run *run, rg_ref out, rg_ref space, const rg_forest *forest) {
  const table *last = &run->tables[space->id];
  table *t = create_table(run, out, 1, NULL);
  mpz_fac_ui(t->values[0], (unsigned long)forest->nodes + (unsigned long)forest->fixed);
  mpz_mul(t->values[0], t->values[0], last->values[0]);
  mpz_mul_si(t->values[0], t->values[0], forest->nodes % 2 ? -1 : 1);
  for (int k = 0; k <= forest->nodes; k++) {
    mpz_mul(t->denominator, t->denominator, last->denominator);
    mpz_mul_si(t->denominator, t->denominator, (k > 0 ? k : 1) * cycle_divisor(forest->nodes - k));
    for (int gap = 2; gap < k; gap++) /* node k - 1's share of the Vandermonde product */
      mpz_mul_si(t->denominator, t->denominator, gap);
  }
}
