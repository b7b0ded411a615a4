/* The steps of interface/frontier.h. They are plain loops, which the compiler vectorises. */
#ifndef RG_VECTOR_FRONTIER_H
#define RG_VECTOR_FRONTIER_H

#include "contract.h"
#include "runtime/interface/frontier.h"
#include "runtime/parallel.h"

#include <string.h>

enum { CHUNK = 128, WORK_PER_TASK = 1 << 21 };

static int threads_for(const rg_run *run, uint64_t work) {
  return work >= 2 * (uint64_t)WORK_PER_TASK ? run->threads : 1;
}

typedef struct {
  const rg_run *run;
  const uint32_t *in;
  uint32_t *out;
  const rg_move *moves;
  const rg_axis *axes;
  int count, size, moments;
  long long stride, rest, room;
  uint32_t weights[2][RG_MAX_DEGREE + 1]; /* by `how` and power, times 2^32 */
} moments_step;

/* A chunk of the other axes, for all states, so that its places are found only once. */
static void take_moments(void *context, uint64_t chunk) {
  const moments_step *s = context;
  const uint32_t prime = s->run->field.prime;
  const uint32_t negated_inverse = (uint32_t)montgomery_of(s->run->field).negated_inverse;
  const long long first = (long long)chunk * CHUNK;
  const int length = s->rest - first < CHUNK ? (int)(s->rest - first) : CHUNK;
  long long from[CHUNK];
  long long to[CHUNK];
  uint32_t lines[RG_MAX_DEGREE + 1][CHUNK];
  for (int j = 0; j < length; j++) {
    from[j] = (first + j) / s->stride * s->stride * s->size + (first + j) % s->stride;
    to[j] = rg_place(first + j, s->axes);
  }
  for (const rg_move *move = s->moves; move < s->moves + s->count && !*s->run->cancelled; move++) {
    const uint32_t *source = s->in + move->from * s->rest * s->size;
    for (int e = 0; e < s->size; e++)
      for (int j = 0; j < length; j++)
        lines[e][j] = source[from[j] + e * s->stride];
    for (int b = 0; b < s->moments; b++) {
      uint32_t values[CHUNK] = {0};
      for (int start = 0; start < s->size; start += RG_MAX_NODES) { /* as many as a sum can hold */
        uint64_t sums[CHUNK];
        memset(sums, 0, (size_t)length * sizeof *sums);
        for (int e = start; e < s->size && e < start + RG_MAX_NODES; e++)
          for (int j = 0; j < length; j++)
            sums[j] += (uint64_t)s->weights[move->how][b + e] * lines[e][j];
        for (int j = 0; j < length; j++) {
          uint32_t multiple = (uint32_t)sums[j] * negated_inverse;
          uint32_t reduced = (uint32_t)((sums[j] + (uint64_t)multiple * prime) >> 32);
          values[j] = rg_canonical(values[j] + rg_canonical(reduced, prime), prime);
        }
      }
      uint32_t *target = s->out + ((long long)move->to * s->moments + b) * s->room;
      for (int j = 0; j < length; j++)
        target[to[j]] = rg_canonical(target[to[j]] + values[j], prime);
    }
  }
}

static void step_moments(rg_run *run, rg_ref out, rg_ref in, const rg_move *moves, int count,
                         int size, long long stride, int moments, const rg_axis *axes) {
  static const uint32_t one = 1;
  moments_step s = {.run = run,
                    .in = in != NULL ? rg_values(run, in) : &one,
                    .out = rg_values(run, out),
                    .moves = moves,
                    .axes = axes,
                    .count = count,
                    .size = size,
                    .moments = moments,
                    .stride = stride,
                    .rest = rg_entries(axes),
                    .room = out->block / (moves[count - 1].to + 1) / moments};
  for (int e = 0; e < size + moments - 1; e++) {
    s.weights[RG_FIXED][e] = rg_mod(run->field, 1LL << 32);
    s.weights[RG_INTEGRATED][e] =
        rg_mul(run->field, s.weights[RG_FIXED][e], rg_inverse(run, e + 1));
  }
  uint64_t work = (uint64_t)count * (uint64_t)s.rest * (uint64_t)size * (uint64_t)moments;
  memset(s.out, 0, (size_t)out->block * sizeof *s.out);
  rg_parallel(threads_for(run, work), (uint64_t)(s.rest - 1) / CHUNK + 1, take_moments, &s);
  rg_count_work(run, work);
}

typedef struct {
  const rg_run *run;
  const uint32_t *in;
  uint32_t *out;
  const rg_move *moves;
  size_t count, moves_per_task, block, next_moment, stride;
} edge_step;

/* target += source, or -= if `negated` has all its bits set. */
INLINE void accumulate(uint32_t *restrict target, const uint32_t *restrict source, size_t length,
                       uint32_t negated, uint32_t prime) {
  for (size_t i = 0; i < length; i++)
    target[i] = rg_canonical(target[i] + (source[i] ^ negated) + (negated & (prime + 1)), prime);
}

/* A task has the states whose first move is in its range. */
static void take_edge(void *context, uint64_t task) {
  const edge_step *s = context;
  const uint32_t prime = s->run->field.prime;
  size_t first = task * s->moves_per_task;
  uint64_t passes = 0;
  bool is_ours = false;
  for (size_t m = first; m < s->count && !*s->run->cancelled; m++) {
    const rg_move *move = &s->moves[m];
    uint32_t *target = s->out + (size_t)move->to * s->block;
    const uint32_t *source = s->in + (size_t)move->from * (s->block + s->next_moment);
    if (m == 0 || move->to != move[-1].to) {
      if (m >= first + s->moves_per_task)
        break;
      is_ours = true;
      memset(target, 0, s->block * sizeof *target);
    }
    if (!is_ours)
      continue;
    size_t x = move->how & (RG_TIMES_X | RG_UNUSED) ? s->next_moment : 0;
    size_t y = move->how & (RG_TIMES_Y | RG_UNUSED) ? s->stride : 0;
    uint32_t negated = move->how & (RG_UNUSED | RG_CLOSES) ? UINT32_MAX : 0;
    if (move->how == RG_UNUSED)
      accumulate(target, source, s->block, 0, prime);
    for (int times = move->how & RG_CLOSES ? 2 : 1; times > 0; times--)
      accumulate(target + y, source + x, s->block - y, negated, prime);
    passes++;
  }
  rg_count_work(s->run, passes * s->block);
}

static void step_edge(rg_run *run, rg_ref out, rg_ref in, const rg_move *moves, int count,
                      int moments, long long stride) {
  size_t block = (size_t)out->block / ((size_t)moves[count - 1].to + 1);
  edge_step s = {.run = run,
                 .in = rg_values(run, in),
                 .out = rg_values(run, out),
                 .moves = moves,
                 .count = (size_t)count,
                 .moves_per_task = WORK_PER_TASK / block + 1,
                 .block = block,
                 .next_moment = block / (size_t)(moments - 1),
                 .stride = (size_t)stride};
  rg_parallel(threads_for(run, s.count * block), (s.count - 1) / s.moves_per_task + 1, take_edge,
              &s);
}

/* `scratch` has the unreduced sums of one state, then the places of the left and right entries. */
static void step_join(rg_run *run, rg_ref out, rg_ref scratch, rg_ref left, rg_ref right,
                      const rg_meeting *meetings, int count, const rg_axis *left_axes,
                      const rg_axis *right_axes) {
  typedef long long __attribute__((may_alias)) wide;
  const long long block = out->block / (meetings[count - 1].to + 1);
  const long long left_block = rg_entries(left_axes);
  const long long right_block = rg_entries(right_axes);
  wide *restrict sums = (wide *)rg_values(run, scratch);
  wide *restrict places = sums + block;
  memset(sums, 0, (size_t)block * sizeof *sums);
  for (long long i = 0; i < left_block + right_block; i++)
    places[i] = i < left_block ? rg_place(i, left_axes) : rg_place(i - left_block, right_axes);
  int terms = 0;
  for (const rg_meeting *m = meetings; m < meetings + count && !*run->cancelled; m++) {
    const uint32_t *scales = rg_values(run, left) + m->left * left_block;
    const uint32_t *values = rg_values(run, right) + m->right * right_block;
    long long start = 0;
    for (int axis = 0; m->met >> axis != 0; axis++)
      start += (m->met >> axis & 1) * left_axes[axis].stride;
    for (long long i = 0; i < left_block; i++) {
      if (scales[i] == 0) /* as the highest power of a met axis is, which has no room to grow */
        continue;
      long long scale = rg_mul(run->field, scales[i], m->factor);
      for (long long j = 0, at = start + places[i]; j < right_block; j++)
        sums[at + places[left_block + j]] += scale * values[j];
      terms = (terms + 1) % RG_MAX_DEGREE;
      for (long long j = 0; j < block && terms == 0; j++)
        sums[j] = rg_mod(run->field, sums[j]);
    }
    for (long long j = 0; j < block && (m + 1 == meetings + count || m[1].to != m->to); j++) {
      rg_values(run, out)[m->to * block + j] = rg_mod(run->field, sums[j]);
      sums[j] = 0;
    }
    rg_count_work(run, (uint64_t)left_block * (uint64_t)right_block);
  }
}

#endif
