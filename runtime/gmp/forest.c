/* Path programs on GMP integers, with the nodes 0, 1, ..., nodes - 1.
 *
 * A visit holds its numbers times the Vandermonde product of the free nodes, those outside its set,
 * which clears Lagrange's denominators; and times a factor that depends only on their count.
 * For the edge probability a / b, a number is u + w sqrt(a b), stored as its parts u and w. If
 * that root is an integer there is just one part. */
#include "runtime/interface/forest.h"
#include "tables.h"

enum { MAX_TERMS = 72, MAX_PARTS = 2, MAX_ENDS = RG_COEFFICIENT + MAX_TERMS };

typedef struct {
  mpz_t part[MAX_PARTS];
} number;

typedef struct {
  int terms;
  number at[MAX_TERMS];
} polynomial;

/* What the rule does at the sets of one size. */
typedef struct {
  int first, end;                /* its terms */
  unsigned uses[RG_MAX_COLUMNS]; /* a bit for each end that they take */
  mpz_t denominator;             /* of their weights */
  mpz_t factor;                  /* that the ends have here, beside the Vandermonde product */
} level;

typedef struct {
  const rg_forest *forest;
  int parts;
  mpz_t radicand, unit; /* a b, and the factor that makes the moments integers */
  mpz_t *weights;       /* of the terms, times their level's denominator */
  level levels[MAX_TERMS];
  polynomial moments; /* unit L(x^j) */
  polynomial column, basis, product, quotient;
  number passes[RG_MAX_COLUMNS][MAX_TERMS], ends[RG_MAX_COLUMNS][MAX_ENDS];
  number start, term;
} visitor;

/* ---- Numbers and polynomials ---- */

#define EACH_PART for (int i = 0; i < self->parts; i++)

static void each_integer(visitor *self, void (*action)(mpz_ptr)) {
  polynomial *all[] = {&self->moments, &self->column, &self->basis, &self->product,
                       &self->quotient};
  for (int i = 0; i < MAX_PARTS; i++) {
    for (size_t p = 0; p < sizeof all / sizeof(polynomial *); p++)
      for (int j = 0; j < MAX_TERMS; j++)
        action(all[p]->at[j].part[i]);
    for (int column = 0; column < self->forest->columns; column++) {
      for (int j = 0; j < MAX_TERMS; j++)
        action(self->passes[column][j].part[i]);
      for (int end = 0; end < MAX_ENDS; end++)
        action(self->ends[column][end].part[i]);
    }
    action(self->start.part[i]);
    action(self->term.part[i]);
  }
  for (int s = 0; s < MAX_TERMS; s++) {
    action(self->levels[s].denominator);
    action(self->levels[s].factor);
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
static void find_moments(visitor *self) {
  int terms = self->forest->nodes + 4;
  mpz_t b, root, power, share;
  mpq_t probability;
  mpz_inits(b, root, power, share, NULL);
  mpq_init(probability);
  mpq_set_str(probability, self->forest->edge_probability, 10);
  mpq_get_num(self->radicand, probability);
  mpq_get_den(b, probability);
  mpq_clear(probability);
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

/* The terms come in the order of the levels. Each level adds its denominator to the factor. */
static void read_rule(visitor *self) {
  const rg_forest *forest = self->forest;
  mpq_t weight;
  mpq_init(weight);
  self->weights = new_zeros((size_t)forest->term_count);
  for (int s = forest->nodes, t = 0; s >= 0; s--) {
    level *here = &self->levels[s];
    mpz_set_ui(here->denominator, 1);
    for (here->first = t; t < forest->term_count && forest->terms[t].s == s; t++) {
      const rg_term *term = &forest->terms[t];
      here->uses[term->from] |= 1U << (term->end < RG_COEFFICIENT ? term->end : RG_COEFFICIENT);
      mpq_set_str(weight, term->weight, 10);
      mpz_lcm(here->denominator, here->denominator, mpq_denref(weight));
    }
    here->end = t;
    for (int each = here->first; each < here->end; each++) {
      mpq_set_str(weight, forest->terms[each].weight, 10);
      mpz_divexact(self->weights[each], here->denominator, mpq_denref(weight));
      mpz_mul(self->weights[each], self->weights[each], mpq_numref(weight));
    }
    mpz_set_ui(here->factor, 1);
    if (s < forest->nodes)
      mpz_mul(here->factor, here[1].factor, here[1].denominator);
    mpz_mul(here->factor, here->factor, self->unit);
  }
  mpq_clear(weight);
}

#define EACH_NODE(v, set)                                                                          \
  for (int(v) = 0; (v) < self->forest->nodes; (v)++)                                               \
    if ((set) >> (v)&1U)

/* Lagrange's formula, for one column. */
static void interpolate(visitor *self, unsigned long long set, mpz_t **edges, int column) {
  polynomial *p = &self->column;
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
                                                 edges[a][column * self->parts + i]);
      }
    multiply(self, &self->basis, -a, 1);
  }
}

/* p = p Q, with the fixed point's factor if there is one. */
static void take_members(visitor *self, polynomial *p, unsigned long long set) {
  EACH_NODE(y, set) multiply(self, p, 1, -y);
  if (self->forest->fixed)
    multiply(self, p, 1, -1);
}

/* The ends that are read off the column before it takes the factor Q. */
static void find_plain_ends(visitor *self, number *ends, unsigned uses, unsigned long long set) {
  const polynomial *p = &self->column;
  for (int j = 0; j < p->terms && uses >> RG_COEFFICIENT; j++)
    EACH_PART mpz_mul(ends[RG_COEFFICIENT + j].part[i], p->at[j].part[i], self->unit);
  EACH_PART mpz_mul(ends[RG_ATTACH].part[i], p->at[0].part[i], self->unit);
  combine(self, &ends[RG_ATTACH], -1, &ends[RG_ATTACH], 0);
  if (uses >> RG_PAIR & 1U) {
    self->product.terms = p->terms - 1;
    for (int j = 1; j < p->terms; j++)
      combine(self, &self->product.at[j - 1], 0, &p->at[j], 1);
    take_members(self, &self->product, set);
    apply_l(self, &ends[RG_PAIR], &self->product, 0);
    apply_l(self, &self->term, &self->product, 2);
    combine(self, &ends[RG_PAIR], 1, &self->term, -1);
  }
}

/* One column's ends, and its passes if they are needed. */
static void examine(visitor *self, unsigned long long set, int s, mpz_t **edges, int column) {
  int letter = RG_LEAVES(self->forest, s + 1, column);
  int is_a = letter == 'A' || letter == 'a';
  unsigned uses = self->levels[s].uses[column];
  polynomial *p = &self->column;
  number *ends = self->ends[column];
  if (letter == '.')
    return;
  interpolate(self, set, edges, column);
  find_plain_ends(self, ends, uses, set);
  take_members(self, p, set);
  apply_l(self, &ends[is_a ? RG_ROOT : RG_PATH], p, 1);
  if (!(uses >> RG_ATTACH & 1U) && RG_LEAVES(self->forest, s, column) != (is_a ? 'A' : 'B'))
    return;
  if (is_a)
    multiply(self, p, 1, 1);
  if (is_a && self->forest->fixed) {
    apply_l(self, &self->term, p, 0);
    combine(self, &ends[RG_ATTACH], 1, &self->term, 1);
  }
  multiply(self, p, 1, -1);
  EACH_NODE(v, set) {
    number *pass = &self->passes[column][v];
    divide(self, &self->quotient, p, v);
    apply_l(self, &self->term, &self->quotient, !is_a);
    combine(self, pass, 0, &self->term, is_a ? v : 1 + v);
    if (is_a)
      combine(self, &ends[RG_ATTACH], 1, pass, 1);
  }
}

/* The number 1, as a visit holds its ends. */
static void find_one(visitor *self, mpz_t one, unsigned long long set, int s) {
  mpz_set(one, self->levels[s].factor);
  EACH_NODE(b, ~set) {
    for (int a = 0; a < b; a++)
      mpz_mul_si(one, one, set >> a & 1U ? 1 : b - a);
  }
}

/* The sum of one start's terms, or of one result's, times the level's denominator. */
static void add_up(visitor *self, int s, int to) {
  EACH_PART mpz_set_ui(self->start.part[i], 0);
  for (int t = self->levels[s].first; t < self->levels[s].end; t++) {
    const rg_term *term = &self->forest->terms[t];
    if (term->to == to)
      EACH_PART {
        mpz_addmul(self->start.part[i], self->weights[t],
                   self->ends[term->from][term->end].part[i]);
      }
  }
}

/* Reads edges[a] for each free node and writes edges[v] for each member. */
static void visit(visitor *self, unsigned long long set, mpz_t **edges) {
  const rg_forest *forest = self->forest;
  int s = 0;
  EACH_NODE(y, set) s++;
  for (int column = 0; column < forest->columns; column++)
    examine(self, set, s, edges, column);
  if (s == 0 || self->levels[s].uses[0] >> RG_ONE & 1U)
    find_one(self, self->ends[0][RG_ONE].part[0], set, s);
  for (int column = 0; column < forest->columns && s > 0; column++) {
    int letter = RG_LEAVES(forest, s, column);
    add_up(self, s, column);
    EACH_NODE(v, set) EACH_PART {
      mpz_ptr left = edges[v][column * self->parts + i];
      mpz_set(left, self->start.part[i]);
      if (letter == 'A' || letter == 'B')
        mpz_addmul(left, self->passes[column][v].part[i], self->levels[s].denominator);
    }
  }
}

/* After the visit to the empty set. The terms of one result stand together. */
static void add_results(visitor *self, mpq_t *results) {
  const level *last = &self->levels[0];
  const rg_term *terms = self->forest->terms;
  mpq_t value;
  mpq_init(value);
  for (int t = last->first; t < last->end; t++)
    if (t == last->first || terms[t].to != terms[t - 1].to) {
      add_up(self, 0, terms[t].to);
      mpq_set_num(value, self->start.part[0]);
      mpz_mul(mpq_denref(value), self->ends[0][RG_ONE].part[0], last->denominator);
      mpq_canonicalize(value);
      mpq_add(results[terms[t].to], results[terms[t].to], value);
    }
  mpq_clear(value);
}

/* ---- The steps ---- */

void rg_forest_start(rg_run *run, rg_ref space, const rg_forest *forest) {
  size_t width = (size_t)forest->columns * MAX_PARTS;
  create_table(run, space, width << (forest->nodes - forest->top), NULL);
}

/* Counts down. In `space`, what crosses a lower node y waits in the places from 2^y on. */
void rg_visit(rg_run *run, rg_ref space, const rg_forest *forest, int members,
              const rg_ref *edges) {
  int lower = forest->nodes - forest->top;
  mpz_t *queues = run->tables[space->id].values;
  mpz_t *waiting[MAX_TERMS] = {0};
  visitor state = {0};
  visitor *self = &state;
  self->forest = forest;
  each_integer(self, mpz_init);
  find_moments(self);
  read_rule(self);
  size_t width = (size_t)forest->columns * (size_t)self->parts;
  for (int i = 0; i < forest->top; i++)
    if (members >> i & 1)
      create_table(run, edges[i], width << lower, NULL);
  for (size_t low = (size_t)1 << lower; low-- > 0;) {
    for (int y = 0; y < forest->nodes; y++)
      waiting[y] = y < lower ? queues + (((size_t)1 << y) + low % ((size_t)1 << y)) * width
                             : run->tables[edges[y - lower]->id].values + low * width;
    visit(self, (unsigned long long)members << lower | low, waiting);
  }
  if (members == 0)
    add_results(self, run->results);
  free_values(self->weights, (size_t)forest->term_count);
  each_integer(self, mpz_clear);
}
