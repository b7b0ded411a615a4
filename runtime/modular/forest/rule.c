/* A program's rule modulo one prime, in the form that a tile of four visits takes. */
#include "rule.h"

#include <string.h>

static int members_among_units(int visit) {
  return __builtin_popcount((unsigned)visit);
}

static rg_tile_pattern pattern_of_letters(const rg_forest *forest, int members) {
  rg_tile_pattern pattern = {.columns = forest->columns};
  for (int strand = 0; strand < RG_VISITS * forest->columns; strand++) {
    int s = members + members_among_units(strand % RG_VISITS);
    int in = RG_LEAVES(forest, s + 1, strand / RG_VISITS);
    int out = RG_LEAVES(forest, s, strand / RG_VISITS);
    pattern.a |= (uint32_t)(in == 'A' || in == 'a') << strand;
    pattern.b |= (uint32_t)(in == 'B' || in == 'b') << strand;
    pattern.leaves_a |= (uint32_t)(out == 'A' || out == 'a') << strand;
    pattern.keeps |= (uint32_t)(out == 'A' || out == 'B') << strand;
  }
  pattern.matrix = pattern.keeps;
  return pattern;
}

/* A pass of kind A has the factor v, so only a start can make A(0) other than 0. */
static bool is_started(const rg_forest *forest, int s, int column) {
  for (int t = 0; t < forest->term_count; t++)
    if (forest->terms[t].s == s && forest->terms[t].to == column)
      return true;
  return false;
}

static void note_needs(rg_tile_pattern *pattern, const rg_forest *forest, const rg_term *term,
                       int visit) {
  uint32_t source = 1U << (RG_VISITS * term->from + visit);
  if (term->end == RG_ONE) {
    pattern->constants |= 1U << (RG_VISITS * term->to + visit);
  } else if (term->end == RG_PAIR) {
    pattern->pairs |= source;
    pattern->whole_pairs |= is_started(forest, term->s + 1, term->from) ? source : 0;
  } else {
    pattern->matrix |= source;
    pattern->attaches |= term->end == RG_ATTACH ? source : 0;
  }
}

/* An end's share of each finding. The sum over the slots comes with a radix too few. */
static void share_out(int64_t *shares, rg_run *run, int end, int visit, int fixed, uint32_t radix) {
  if (end == RG_ATTACH) {
    shares[RG_TO_SLOTS] = radix;
    shares[RG_TO_PLUS] = !!(visit & RG_HAS_PLUS) + fixed;
    shares[RG_TO_MINUS] = !!(visit & RG_HAS_MINUS);
  } else if (end == RG_ROOT) {
    shares[RG_TO_PLUS] = shares[RG_TO_MINUS] = rg_inverse(run, 2);
  } else {
    shares[end == RG_PAIR ? RG_TO_PAIR : RG_TO_PLUS] = 1;
  }
}

void rg_find_rule(rg_rule *rule, rg_run *run, const rg_forest *forest, uint32_t radix) {
  int slots = forest->nodes - 2;
  int columns = forest->columns;
  for (int members = 0; members <= slots; members++)
    rule->patterns[members] = pattern_of_letters(forest, members);
  memset(rule->weights, 0, rg_first_weight(columns, slots + 1, 0) * sizeof *rule->weights);
  for (int t = 0; t < forest->term_count; t++) {
    const rg_term *term = &forest->terms[t];
    if (term->s == 0)
      continue;
    int64_t weight = rg_mul(run->field, rg_read_fraction(run, term->weight), radix);
    for (int visit = 0; visit < RG_VISITS; visit++) {
      int members = term->s - members_among_units(visit);
      if (members < 0 || members > slots)
        continue;
      note_needs(&rule->patterns[members], forest, term, visit);
      uint32_t *to =
          rule->weights + rg_first_weight(columns, members, RG_VISITS * term->to + visit);
      to += RG_FINDINGS * (term->end == RG_ONE ? columns : term->from);
      int64_t shares[RG_FINDINGS] = {0};
      share_out(shares, run, term->end, visit, forest->fixed, radix);
      for (int finding = 0; finding < RG_FINDINGS; finding++)
        if (shares[finding] != 0)
          to[finding] = rg_mod(run->field, to[finding] + weight * shares[finding]);
    }
  }
}
