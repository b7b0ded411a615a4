/* All that a program's visits share modulo one prime. It is kept in the run's tables. */
#ifndef RG_FOREST_TABLES_H
#define RG_FOREST_TABLES_H

#include "rule.h"

typedef struct {
  rg_forest_constants constants;
  rg_functional functional;
  uint32_t last[RG_MAX_COLUMNS][RG_ENTRIES]; /* the inputs of the empty set, in lane 0 */
  rg_rule rule;
} rg_forest_tables;
_Static_assert(sizeof(rg_forest_tables) <= RG_TABLE_BYTES, "they must fit");

#endif
