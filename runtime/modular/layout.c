/* The tables of layout.h, which depend on no prime. */
#include "layout.h"

#include <pthread.h>
#include <stdbool.h>

static rg_counts counts;
static rg_patterns patterns[RG_LOW + 1];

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

static void expand_products(rg_pattern *tile, int lane, int low_nodes, int members) {
  for (int skipped = 0; skipped <= RG_LOW; skipped++) {
    int32_t poly[RG_LOW + 1] = {1};
    for (int slot = 0; slot < low_nodes; slot++) {
      if (slot == skipped)
        continue;
      int node = tile->node[slot][lane];
      int constant = slot < members ? 1 : -node;
      int linear = slot < members ? -node : 1;
      for (int b = slot + 1; b >= 0; b--)
        poly[b] = constant * poly[b] + (b > 0 ? linear * poly[b - 1] : 0);
    }
    for (int b = 0; b <= RG_LOW; b++)
      tile->product[skipped][b][lane] = poly[b];
  }
}

static void describe_row(rg_pattern *tile, int lane, int low_nodes, unsigned row) {
  int members = __builtin_popcount(row);
  for (int node = 0, below = 0; node < low_nodes; node++) {
    if (row >> node & 1U) {
      tile->node[below++][lane] = (uint8_t)node;
      continue;
    }
    int slot = members + node - below;
    tile->node[slot][lane] = (uint8_t)node;
    tile->source_row[slot][lane] = (uint16_t)rank_of(row | 1U << node);
    tile->source_lead[slot][lane] = (uint8_t)below;
  }
  expand_products(tile, lane, low_nodes, members);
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
  static bool ready[RG_LOW + 1];
  pthread_mutex_lock(&lock);
  if (!ready[low_nodes])
    describe_patterns(&patterns[low_nodes], low_nodes);
  ready[low_nodes] = true;
  pthread_mutex_unlock(&lock);
  return &patterns[low_nodes];
}
