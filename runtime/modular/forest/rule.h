/* A program's rule modulo one prime, in the form that a tile of four visits takes. */
#ifndef RG_FOREST_RULE_H
#define RG_FOREST_RULE_H

#include "constants.h"

/* The four visits of a tile differ in whether 1 and -1 are members. A strand is one column in one
 * visit, and has the number RG_VISITS * column + visit. */
enum { RG_HAS_PLUS = 1, RG_HAS_MINUS = 2, RG_VISITS = 4 };
enum { RG_MAX_STRANDS = RG_VISITS * RG_MAX_COLUMNS };

/* What a tile has to do, with a bit for each strand. */
typedef struct {
  int columns;
  uint32_t a, b;        /* the inputs of each kind; the others are 0 */
  uint32_t leaves_a;    /* the outputs of kind A */
  uint32_t keeps;       /* those whose pass is left */
  uint32_t matrix;      /* those whose passes are needed, to members or to 1 and -1 */
  uint32_t attaches;    /* those whose passes are added up */
  uint32_t pairs;       /* those whose end `pair` is needed */
  uint32_t whole_pairs; /* of these, the ones whose A(0) may not be 0 */
  uint32_t constants;   /* those whose start has a constant */
} rg_tile_pattern;

/* What a visit finds for each column. The ends are combinations of these: the passes to 1 and to
 * -1; the sum of those to the slots, less A(0); and the end `pair`. Kind B has only the first. */
enum { RG_TO_PLUS, RG_TO_MINUS, RG_TO_SLOTS, RG_TO_PAIR, RG_FINDINGS };

/* A start takes that many weights: one for each finding of each column, and then its constant. */
static inline int rg_start_weights(int columns) {
  return RG_FINDINGS * columns + 1;
}

/* By the number of slots that are members. */
typedef struct {
  rg_tile_pattern patterns[RG_MAX_SLOTS + 1];
  /* then by strand, without gaps; with the Montgomery radix */
  uint32_t weights[(RG_MAX_SLOTS + 1) * RG_MAX_STRANDS * (RG_FINDINGS * RG_MAX_COLUMNS + 1)];
} rg_rule;

static inline size_t rg_first_weight(int columns, int members, int strand) {
  return (size_t)(members * RG_VISITS * columns + strand) * (size_t)rg_start_weights(columns);
}

void rg_find_rule(rg_rule *rule, rg_run *run, const rg_forest *forest, uint32_t radix);

#endif
