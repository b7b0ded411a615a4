/* Elimination on GMP integers. A table holds its values by row, then lead, then block. */
#include "runtime/interface/elimination.h"
#include "tables.h"

typedef unsigned long long node_set; /* bit y is set when node y is a member */

/* ---- Storage ---- */

static size_t row_length(rg_ref m) {
  return (size_t)m->block * (size_t)(m->marked ? m->bulk : 1);
}

/* Makes `m` the zero polynomial, over the denominator of `like`, or else over 1. */
static table *create(rg_run *run, rg_ref m, rg_ref like) {
  return create_table(run, m, run->binomial[m->nodes][m->bulk] * row_length(m), like);
}

/* Puts `t` over a multiple of `denominator`, and sets `quotient` to the ratio of the two. */
static void share_denominator(table *t, const mpz_t denominator, mpz_t quotient) {
  mpz_lcm(quotient, t->denominator, denominator);
  mpz_divexact(quotient, quotient, t->denominator);
  for (size_t i = 0; i < t->count; i++)
    mpz_mul(t->values[i], t->values[i], quotient);
  mpz_mul(t->denominator, t->denominator, quotient);
  mpz_divexact(quotient, t->denominator, denominator);
}

/* ---- Rows: sets of nodes, in the order of their bit patterns ---- */

static node_set only(int node) {
  return 1ULL << node;
}

static node_set next_row(node_set row) {
  if (row == 0)
    return ~0ULL;
  node_set lowest = row & (~row + 1);
  return (row + lowest) | ((row ^ (row + lowest)) / lowest >> 2);
}

#define FOR_EACH_ROW(row, nodes, bulk)                                                             \
  for (node_set row = only(bulk) - 1; (row) < only(nodes); (row) = next_row(row))

/* The block of `m` at that row, with the lead at node `lead` if `m` is marked. */
static mpz_t *block_at(rg_run *run, rg_ref m, node_set row, int lead) {
  size_t rank = 0;
  size_t piece = 0;
  for (int y = 0, members = 0; y < m->nodes; y++)
    if (row & only(y)) {
      rank += run->binomial[y][++members];
      piece += m->marked && y < lead;
    }
  return run->tables[m->id].values + rank * row_length(m) + piece * (size_t)m->block;
}

/* ---- Interpolation ---- */

/* Lagrange's formula. With the other bulk variables at `row`, the lead x is known at the free
 * nodes a, those outside the row. Sets `poly` to the coefficients, in x, of
 *   (nodes - 1)! V(row) F(x) = sum over a of C(nodes - 1, a) stored(row + a) L(x),
 * where L(x) has a factor x - z for each free z < a and z - x for each free z > a. */
static void interpolate_lead(rg_run *run, mpz_t *poly, rg_ref in, node_set row) {
  size_t terms = (size_t)in->nodes - (size_t)in->bulk + 1;
  size_t block = (size_t)in->block;
  mpz_t *basis = new_zeros(terms);
  for (size_t i = 0; i < terms * block; i++)
    mpz_set_ui(poly[i], 0);
  for (int a = 0; a < in->nodes; a++) {
    if (row & only(a))
      continue;
    size_t degree = 0;
    mpz_bin_uiui(basis[0], (unsigned long)in->nodes - 1, (unsigned long)a);
    for (int z = 0; z < in->nodes; z++) {
      if ((row | only(a)) & only(z))
        continue;
      if (z > a)
        for (size_t i = 0; i <= degree; i++)
          mpz_neg(basis[i], basis[i]);
      mpz_set_ui(basis[++degree], 0);
      for (size_t i = degree; i > 0; i--) {
        mpz_add(basis[i], basis[i], basis[i - 1]);
        mpz_mul_si(basis[i - 1], basis[i - 1], -z);
      }
    }
    mpz_t *known = block_at(run, in, row | only(a), a);
    for (size_t i = 0; i < terms; i++)
      for (size_t j = 0; j < block; j++)
        mpz_addmul(poly[i * block + j], basis[i], known[j]);
  }
  free_values(basis, terms);
}

static void multiply_by_factorial(mpz_t value, int n) {
  for (int i = 2; i <= n; i++)
    mpz_mul_si(value, value, i);
}

/* Fills the rows of `out` that hold the new node t = in->nodes. The stored value has degree
 * below t in the lead and vanishes on the rest of the row, so its t-th difference is 0. */
static void fill_new_rows(rg_run *run, rg_ref out, rg_ref in) {
  mpz_t weight;
  mpz_init(weight);
  FOR_EACH_ROW(row, in->nodes, in->bulk - 1) {
    mpz_t *target = block_at(run, out, row | only(in->nodes), 0);
    for (int a = in->nodes - 1, sign = 1; a >= 0; a--) {
      if (row & only(a))
        continue;
      mpz_bin_uiui(weight, (unsigned long)in->nodes, (unsigned long)a);
      mpz_mul_si(weight, weight, sign);
      sign = -sign;
      mpz_t *known = block_at(run, in, row | only(a), a);
      for (long long j = 0; j < in->block; j++)
        mpz_addmul(target[j], weight, known[j]);
    }
  }
  mpz_clear(weight);
}

/* ---- Integration ---- */

/* The moments of x^power (1 - x)^fixed, over the denominator lcm(1, 2, ...). */
typedef struct {
  size_t count;
  mpz_t *plain, *moments;
  mpz_t denominator;
} measure;

/* Taking the factor 1 - x y into the integrand turns M[b] into M[b] - y M[b + 1]. */
static void take_factor(mpz_t *moments, size_t count, int y) {
  for (size_t b = 0; b + 1 < count; b++)
    mpz_submul_ui(moments[b], moments[b + 1], (unsigned long)y);
}

/* Good for integrands of degree below `count`. */
static void open_measure(measure *m, int power, int fixed, size_t count) {
  m->count = count + (size_t)fixed;
  m->plain = new_zeros(m->count);
  m->moments = new_zeros(m->count);
  mpz_init_set_ui(m->denominator, 1);
  for (size_t b = 0; b < m->count; b++)
    mpz_lcm_ui(m->denominator, m->denominator, (unsigned long)power + b + 1);
  for (size_t b = 0; b < m->count; b++)
    mpz_divexact_ui(m->plain[b], m->denominator, (unsigned long)power + b + 1);
  for (int i = 0; i < fixed; i++)
    take_factor(m->plain, m->count, 1);
}

/* The moments with the factor 1 - x y for each y of `factors`. */
static mpz_t *moments_with(measure *m, node_set factors) {
  size_t count = m->count;
  for (size_t b = 0; b < count; b++)
    mpz_set(m->moments[b], m->plain[b]);
  for (int y = 0; factors >> y != 0; y++)
    if (factors & only(y))
      take_factor(m->moments, count--, y);
  return m->moments;
}

static void close_measure(measure *m) {
  free_values(m->plain, m->count);
  free_values(m->moments, m->count);
  mpz_clear(m->denominator);
}

/* target[j] += sum over i < terms of moments[i] poly[i][j], for j < width. */
static void add_integral(mpz_t *target, mpz_t *poly, mpz_t *moments, size_t terms, size_t width) {
  for (size_t i = 0; i < terms; i++)
    for (size_t j = 0; j < width; j++)
      mpz_addmul(target[j], moments[i], poly[i * width + j]);
}

/* Integrates over the lead, times `scale`. If `out` is marked, adds to it the integrals that leave
 * out the factor of each new lead and take in those of `extra`. Fills the new `whole`, if there is
 * one, with the integral with the row's own factors. */
static void integrate_lead(rg_run *run, rg_ref out, rg_ref whole, rg_ref in, node_set extra,
                           int power, int fixed, int scale) {
  size_t terms = (size_t)in->nodes - (size_t)in->bulk + 1;
  size_t block = (size_t)in->block;
  mpz_t *poly = new_zeros(terms * block);
  mpz_t denominator;
  mpz_t multiplier;
  measure m;
  open_measure(&m, power, fixed, (size_t)in->nodes + 1);
  mpz_inits(denominator, multiplier, NULL);
  mpz_mul(denominator, run->tables[in->id].denominator, m.denominator);
  multiply_by_factorial(denominator, in->nodes - 1);
  share_denominator(&run->tables[out->id], denominator, multiplier);
  if (whole != NULL)
    mpz_set(run->tables[whole->id].denominator, denominator);
  mpz_mul_si(multiplier, multiplier, scale);
  for (size_t b = 0; b < m.count; b++)
    mpz_mul(m.plain[b], m.plain[b], multiplier);

  FOR_EACH_ROW(row, out->nodes, out->bulk) {
    interpolate_lead(run, poly, in, row);
    if (whole != NULL)
      add_integral(block_at(run, whole, row, 0), poly, moments_with(&m, row), terms, block);
    for (int lead = 0; out->marked && lead < out->nodes; lead++) {
      if (!(row & only(lead)))
        continue;
      mpz_t *target = block_at(run, out, row, lead);
      mpz_t *moments = moments_with(&m, (row ^ only(lead)) | extra);
      add_integral(target, poly, moments, terms, block);
      if (out->block > in->block) { /* the term -x y: the next moment, the next power of y */
        for (size_t b = 1; b <= terms; b++)
          mpz_neg(moments[b], moments[b]);
        add_integral(target + 1, poly, moments + 1, terms, block);
      }
    }
  }
  mpz_clears(denominator, multiplier, NULL);
  close_measure(&m);
  free_values(poly, terms * block);
}

/* ---- The steps ---- */

void rg_start(rg_run *run, rg_ref out) {
  table *t = create(run, out, NULL);
  mpz_set_ui(t->values[0], 1);
  for (int y = 0; y < out->bulk; y++) /* the only row is 0, 1, ..., bulk - 1; this is its V */
    multiply_by_factorial(t->values[0], y);
}

void rg_pull(rg_run *run, rg_ref out, rg_ref in, int scale) {
  table *t = create(run, out, in);
  multiply_by_factorial(t->denominator, in->nodes - 1);
  FOR_EACH_ROW(row, out->nodes, out->bulk) {
    interpolate_lead(run, block_at(run, out, row, 0), in, row);
  }
  for (size_t i = 0; i < t->count; i++)
    mpz_mul_si(t->values[i], t->values[i], scale);
}

void rg_extend(rg_run *run, rg_ref out, rg_ref in) {
  table *old = &run->tables[in->id];
  table *t = create(run, out, in);
  for (size_t i = 0; i < old->count; i++)
    mpz_set(t->values[i], old->values[i]);
  fill_new_rows(run, out, in);
}

void rg_walk(rg_run *run, rg_ref out, rg_ref in, int power, int fixed, int scale) {
  create(run, out, NULL);
  integrate_lead(run, out, NULL, in, 0, power, fixed, scale);
}

void rg_walk_both(rg_run *run, rg_ref out, rg_ref fresh, rg_ref in, int power, int fixed,
                  int scale) {
  rg_walk(run, out, fresh, power, fixed, scale);
  integrate_lead(run, out, NULL, in, 0, power, fixed, -scale);
}

void rg_close(rg_run *run, rg_ref out, rg_ref scratch, rg_ref in, int power, int fixed) {
  create(run, out, NULL);
  if (scratch != NULL)
    create(run, scratch, NULL);
  integrate_lead(run, scratch != NULL ? scratch : out, out, in, only(in->nodes), power, fixed, 1);
  if (scratch != NULL)
    fill_new_rows(run, out, scratch);
}

void rg_integrate(rg_run *run, rg_ref out, rg_ref in, int power, int fixed, int size,
                  long long stride) {
  long long rest = in->block / size;
  long long count = out->block / rest;
  measure m;
  open_measure(&m, power, fixed, (size_t)(count + size - 1 + in->bulk));
  table *t = create(run, out, in);
  mpz_mul(t->denominator, t->denominator, m.denominator);
  FOR_EACH_ROW(row, out->nodes, out->bulk) {
    mpz_t *moments = moments_with(&m, row);
    mpz_t *source = block_at(run, in, row, 0);
    mpz_t *target = block_at(run, out, row, 0);
    for (long long b = 0; b < count; b++)
      for (long long at = 0; at < rest; at += stride)
        add_integral(target + b * rest + at, source + at * size, moments + b, (size_t)size,
                     (size_t)stride);
  }
  close_measure(&m);
}

void rg_absorb(rg_run *run, rg_ref out, rg_ref in, int moments, int size, long long stride) {
  long long next_moment = in->block / moments;
  create(run, out, in);
  FOR_EACH_ROW(row, out->nodes, out->bulk) {
    mpz_t *source = block_at(run, in, row, 0);
    mpz_t *target = block_at(run, out, row, 0);
    for (long long i = 0; i < in->block - next_moment; i++) {
      long long at = i + i / (size * stride) * stride; /* the axis of y is longer by one */
      mpz_add(target[at], target[at], source[i]);
      mpz_sub(target[at + stride], target[at + stride], source[i + next_moment]);
    }
  }
}

void rg_product(rg_run *run, rg_ref out, rg_ref left, rg_ref right, const rg_axis *left_axes,
                const rg_axis *right_axes) {
  table *a = &run->tables[left->id];
  table *b = &run->tables[right->id];
  table *t = create(run, out, left);
  mpz_mul(t->denominator, t->denominator, b->denominator);
  for (long long i = 0; i < left->block; i++) {
    mpz_t *target = t->values + rg_place(i, left_axes);
    for (long long j = 0; j < right->block; j++)
      mpz_addmul(target[rg_place(j, right_axes)], a->values[i], b->values[j]);
  }
}

void rg_add_shifted(rg_run *run, rg_ref out, rg_ref in) {
  table *source = &run->tables[in->id];
  table *t = &run->tables[out->id];
  mpz_t multiplier;
  mpz_init(multiplier);
  share_denominator(t, source->denominator, multiplier);
  for (size_t i = 0; i < source->count; i++) /* a row of `out` is longer by one */
    mpz_addmul(t->values[i + i / (size_t)in->block + 1], source->values[i], multiplier);
  mpz_clear(multiplier);
}
