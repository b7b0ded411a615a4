/* The tables of layout.h, which depend on no prime. */
#include "layout.h"

#include "runtime/pages.h"

#include <pthread.h>
#include <stdbool.h>

static rg_counts counts;

static void count_rows(void) {
  for (int n = 0; n <= RG_MAX_PLANNED_NODES; n++)
    for (int k = 0; k <= n; k++) {
      counts.rows[n][k] = k == 0 ? 1 : counts.rows[n - 1][k - 1] + counts.rows[n - 1][k];
      counts.tiles[n][k] = n <= RG_LOW || k == 0
                               ? (counts.rows[n][k] + RG_TILE - 1) / RG_TILE
                               : counts.tiles[n - 1][k - 1] + counts.tiles[n - 1][k];
    }
}

const rg_counts *rg_layout_counts(void) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once(&once, count_rows);
  return &counts;
}

uint64_t rg_stored_rows(int nodes, int bulk) {
  return bulk == 0 ? 1 : rg_layout_counts()->tiles[nodes][bulk] * RG_TILE;
}

static uint64_t rank_of(unsigned row) {
  uint64_t rank = 0;
  for (int members = 1; row != 0; row &= row - 1)
    rank += rg_layout_counts()->rows[__builtin_ctz(row)][members++];
  return rank;
}

/* poly = the product of the factors of the slots in `chosen`. */
static void expand(const rg_pattern *tile, int lane, unsigned chosen, int32_t poly[RG_LOW + 1]) {
  for (int b = 0; b <= RG_LOW; b++)
    poly[b] = b == 0;
  for (int degree = 1; chosen != 0; chosen &= chosen - 1, degree++) {
    int slot = __builtin_ctz(chosen);
    int constant = slot < tile->members ? 1 : -tile->node[slot][lane];
    int linear = slot < tile->members ? -tile->node[slot][lane] : 1;
    for (int b = degree; b >= 0; b--)
      poly[b] = constant * poly[b] + (b > 0 ? linear * poly[b - 1] : 0);
  }
}

static void expand_products(rg_pattern *tile, int lane, int low_nodes) {
  unsigned all = (1U << low_nodes) - 1;
  unsigned members = (1U << tile->members) - 1;
  int32_t poly[RG_LOW + 1];
  for (int skipped = 0; skipped <= RG_LOW; skipped++) {
    expand(tile, lane, all & ~(1U << skipped), poly);
    for (int b = 0; b <= RG_LOW; b++)
      tile->product[b][skipped][lane] = poly[b];
  }
  expand(tile, lane, members, poly);
  for (int b = 0; b <= RG_LOW; b++)
    tile->member_product[b][lane] = poly[b];
  expand(tile, lane, all & ~members, poly);
  for (int b = 0; b <= low_nodes - tile->members; b++)
    tile->free_product[b][lane] = poly[low_nodes - tile->members - b];
}

static void add_source(rg_sources *sources, int lane, uint64_t row, int lead) {
  rg_source *source = sources->from;
  while (source < sources->from + sources->count &&
         (source->tile != row / RG_TILE || source->lead != lead))
    source++;
  sources->count += source == sources->from + sources->count;
  source->tile = (uint8_t)(row / RG_TILE);
  source->lead = (uint8_t)lead;
  source->lanes[lane] = INT32_MIN + (int32_t)(row % RG_TILE);
}

static void describe_row(rg_pattern *tile, int lane, int low_nodes, unsigned row) {
  tile->members = __builtin_popcount(row);
  for (int node = 0, below = 0; node < low_nodes; node++) {
    if (row >> node & 1U) {
      tile->node[below++][lane] = (uint8_t)node;
      continue;
    }
    int slot = tile->members + node - below;
    tile->node[slot][lane] = (uint8_t)node;
    add_source(&tile->sources[0][slot], lane, rank_of(row | 1U << node), 0);
    add_source(&tile->sources[1][slot], lane, rank_of(row | 1U << node), below);
  }
  expand_products(tile, lane, low_nodes);
}

static void describe_patterns(rg_patterns *set, int low_nodes) {
  int filled = 0;
  for (int members = 0; members <= low_nodes; members++) {
    for (unsigned row = 0; row < 1U << low_nodes; row++)
      if (__builtin_popcount(row) == members) {
        describe_row(&set->tiles[filled / RG_TILE], filled % RG_TILE, low_nodes, row);
        filled++;
      }
    for (; filled % RG_TILE != 0; filled++) /* padding repeats a real row, to stay in bounds */
      describe_row(&set->tiles[filled / RG_TILE], filled % RG_TILE, low_nodes, (1U << members) - 1);
    set->first[members + 1] = filled / RG_TILE;
  }
}

const rg_patterns *rg_layout_patterns(int low_nodes) {
  static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
  static rg_patterns fallback[RG_LOW + 1];
  static rg_patterns *patterns[RG_LOW + 1];
  pthread_mutex_lock(&lock);
  if (patterns[low_nodes] == NULL) {
    size_t tiles = 0;
    for (int members = 0; members <= low_nodes; members++)
      tiles += rg_layout_counts()->tiles[low_nodes][members];
    rg_patterns *set = rg_take_lasting(offsetof(rg_patterns, tiles) + tiles * sizeof(rg_pattern));
    patterns[low_nodes] = set != NULL ? set : &fallback[low_nodes];
    describe_patterns(patterns[low_nodes], low_nodes);
  }
  pthread_mutex_unlock(&lock);
  return patterns[low_nodes];
}
