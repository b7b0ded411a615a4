/* A pass over the rows of a message, tile by tile and shared among threads. The pass finds each
 * tile's inputs and outputs; a step supplies the arithmetic. */
#ifndef RG_PASS_H
#define RG_PASS_H

#include "runtime/modular/run.h"

#include <stdbool.h>

enum {
  RG_COLUMNS = 64, /* of a block, handled at once */
  RG_MAX_INPUTS = 2,
  RG_SCRATCH_BYTES = 448 << 10,
};

typedef uint32_t rg_column[RG_TILE]; /* one value for each row of a tile */

/* A message whose lead a pass reads, at the first `terms` free nodes. */
typedef struct {
  const rg_column *values;
  size_t block, last_tile;
  size_t lead_stride; /* 0 in an unmarked message, where every lead has the same block */
  int terms;
} rg_input;

/* A group of rows. Its nodes go by ids: the slot of a low node, or a high node itself. */
typedef struct {
  uint64_t high; /* bit i: node RG_LOW + i is a member */
  int low_members;
  uint8_t member[RG_MAX_NODES + 1], free[RG_MAX_NODES + 1]; /* ids, ascending */
  int rows;
  size_t first_tile;
  /* The rows with one more node: for a low node the first tile of their group, and for a high one
   * its block with the lead at that node, by input and by index in `free`. */
  size_t low_source;
  const rg_column *high_source[RG_MAX_INPUTS][RG_MAX_NODES];
} rg_group;

/* One tile's share of a step, for a range of columns. */
typedef struct {
  const rg_group *group;
  int index;    /* of the tile within its group */
  int pattern;  /* into rg_patterns.tiles */
  size_t tile;  /* of the message */
  size_t first; /* column */
  int columns;
  rg_column *out;
  size_t out_stride;     /* between output pieces */
  void *scratch;         /* RG_SCRATCH_BYTES, kept from one group of a task to the next */
  const rg_group *ahead; /* of a tile that comes soon, whose inputs are worth prefetching */
  int ahead_index;
} rg_cell;

typedef struct rg_pass rg_pass;
struct rg_pass {
  rg_run *run;
  rg_ref in, out;
  int nodes, bulk;     /* of the rows to visit */
  size_t columns;      /* of the input */
  int pieces;          /* of the output: its leads, or the lines of its outermost axis */
  bool fills_new_rows; /* the output rows are those of `out` that hold its last node */
  /* `previous` is the group that last used `scratch`, or null. */
  void (*enter_group)(const rg_pass *, const rg_group *, const rg_group *previous, void *scratch);
  /* Returns the multiply-adds done for each row. */
  uint64_t (*compute)(const rg_pass *, const rg_cell *);
  const void *step;

  /* Set by rg_pass_over and rg_pass_read. */
  rg_input inputs[RG_MAX_INPUTS];
  int input_count;
  int low, high, free; /* how many nodes of `in` are low, are high, and lie outside a row */
  const rg_patterns *patterns;
  int first_pattern, end_pattern; /* those that occur */
};

/* A pass that visits the rows (nodes, bulk), to be completed by the caller. */
rg_pass rg_pass_over(rg_run *run, rg_ref out, rg_ref in, int nodes, int bulk);
void rg_pass_read(rg_pass *pass, rg_ref input);
void rg_pass_run(const rg_pass *pass);

/* The highest high node at which two groups differ; the highest of all if there is no previous. */
static inline int rg_changed_from(const rg_pass *pass, const rg_group *group,
                                  const rg_group *previous) {
  return previous != NULL ? 63 - __builtin_clzll(group->high ^ previous->high) : pass->high - 1;
}

#endif
