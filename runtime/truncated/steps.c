/* The steps of the truncated sweep. The build compiles this once for each instruction set, RG_ISA,
 * and each number of doubles in a real, RG_WORDS. */
#include "job.h"
#include "runtime/parallel.h"
#include "take.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
  LARGEST_EXPONENT = 64,    /* of 2, beyond which all messages are scaled */
  WORK_TO_REPORT = 1 << 22, /* multiply-adds */
  WORK_TO_SHARE = 1 << 20,  /* of a sheet, from which a take pays for starting threads */
};

struct rg_run {
  complex moments[2][RG_MAX_MOMENTS];
  real minus_inverses[RG_MAX_CUTOFF + 1];
  rg_contour_job *job;
  complex *arena;
  size_t first_node;
  int threads;
  int left;       /* people, this one included */
  double largest; /* of this person's constant terms */
  int shift;      /* this person's moments are divided by 2 to that power */
  long exponent;  /* and so all the earlier ones' together */
  uint64_t unreported_people, unreported_work;
};

static complex *values_of(const rg_run *run, rg_ref message) {
  return run->arena + message->offset;
}

/* Scaling the moments scales every message, without a pass over them. */
static void load_moments(rg_run *run) {
  double scale = ldexp(1, -run->shift);
  for (int how = 0; how < 2; how++)
    for (int j = 0; j < 2 * run->job->cutoff + 2; j++)
      for (int lane = 0; lane < LANES; lane++)
        for (int word = 0; word < RG_WORDS; word++) {
          const rg_wide_complex *moment =
              &run->job->moments[run->first_node + (size_t)lane][how][j];
          run->moments[how][j].re.word[word][lane] = moment->re[word] * scale;
          run->moments[how][j].im.word[word][lane] = moment->im[word] * scale;
        }
}

static complex *constant_term(const rg_run *run, rg_ref message) {
  return values_of(run, message) + rg_diagonal(run->job->cutoff);
}

static void step_one(rg_run *run, rg_ref out) {
  memset(values_of(run, out), 0, (size_t)out->block * sizeof(complex));
  constant_term(run, out)->re = quotient(1, 1);
}

static void carry_some(complex *restrict out, const complex *restrict in, size_t count, real factor,
                       bool adds) {
  for (size_t i = 0; i < count; i++)
    out[i] = scaled_sum(factor, in[i], adds ? out[i] : (complex){0});
}

static void step_carry(rg_run *run, rg_ref out, rg_ref in, int weight, int flags) {
  const rg_layout *layout = &run->job->layout;
  real factor = quotient(weight, flags & RG_OVER_R ? run->left : 1);
  complex *to = values_of(run, out);
  const complex *from = values_of(run, in);
  bool adds = flags & RG_ADD;
  if (flags & RG_NO_LINK) {
    if (!adds)
      memset(to, 0, (size_t)out->block * sizeof(complex));
    for (size_t i = 0; i < layout->sheets[0].blocks.count; i++) {
      const rg_block_step *block = &layout->sheets[0].blocks.steps[i];
      size_t last = block->lower + (size_t)rg_diagonal(block->slack);
      carry_some(to + last, from + last, (size_t)block->slack / 2 + 1, factor, true);
    }
  } else if (out->marked == in->marked) {
    carry_some(to, from, (size_t)out->block, factor, adds);
  } else {
    for (const rg_sheet *sheet = layout->sheets; sheet <= layout->sheets + layout->cutoff; sheet++)
      for (size_t i = 0; i < sheet->blocks.count; i++) {
        const rg_block_step *block = &sheet->blocks.steps[i];
        size_t with_w = sheet->start + block->higher;
        carry_some(to + (out->marked ? with_w : block->lower),
                   from + (in->marked ? with_w : block->lower),
                   (size_t)rg_diagonal(block->slack + 1), factor,
                   adds || (in->marked && sheet > layout->sheets));
      }
  }
}

typedef struct {
  person x;
  complex *values;
  const rg_sheet *sheets;
} taking;

static void take_one_sheet(void *context, uint64_t j) {
  const taking *self = context;
  take_sheet(self->values + self->sheets[j].start, self->sheets[j].take, &self->x);
}

static void step_take(rg_run *run, rg_ref f, int how, int power) {
  const rg_sheet *sheets = run->job->layout.sheets;
  taking self = {{run->moments[how] + power, run->minus_inverses, quotient(-run->job->centre, 1)},
                 values_of(run, f),
                 sheets};
  uint64_t count = f->marked ? (uint64_t)run->job->cutoff + 1 : 1;
  bool is_shared = run->threads > 1 && sheets->work >= WORK_TO_SHARE;
  if (is_shared)
    rg_parallel(run->threads, count, take_one_sheet, &self);
  for (uint64_t j = 0; j < count; j++) {
    if (!is_shared)
      take_one_sheet(&self, j);
    run->unreported_work += sheets[j].work;
  }
  const complex *constant = constant_term(run, f);
  for (int lane = 0; lane < LANES; lane++) {
    double size = fabs(constant->re.word[0][lane]) + fabs(constant->im.word[0][lane]);
    run->largest = size > run->largest ? size : run->largest;
  }
}

static void report(rg_run *run) {
  rg_contour_advance(run->job, run->unreported_people, run->unreported_work);
  run->unreported_people = run->unreported_work = 0;
}

static void step_next_person(rg_run *run) {
  int exponent = 0;
  frexp(run->largest, &exponent);
  int shift = abs(exponent) > LARGEST_EXPONENT ? exponent : 0;
  run->exponent += run->shift;
  if (shift != run->shift) {
    run->shift = shift;
    load_moments(run);
  }
  run->largest = 0;
  run->left--;
  run->unreported_people++;
  if (run->unreported_work >= WORK_TO_REPORT)
    report(run);
}

static void step_result(rg_run *run, int index, rg_ref in) {
  const complex *constant = constant_term(run, in);
  for (size_t lane = 0; lane < LANES; lane++) {
    rg_scaled_complex result = {.exponent = run->exponent};
    for (int word = 0; word < RG_WORDS; word++) {
      result.value.re[word] = constant->re.word[word][lane];
      result.value.im[word] = constant->im.word[word][lane];
    }
    run->job->results[(run->first_node + lane) * run->job->result_count + (size_t)index] = result;
  }
}

static void step_release(rg_run *run, rg_ref in) {
  (void)run;
  (void)in;
}

static void run_vector(rg_contour_job *job, size_t first_node, void *arena, int threads) {
  rg_run run = {.job = job,
                .arena = arena,
                .first_node = first_node,
                .threads = threads,
                .left = job->people};
  for (int k = 1; k <= job->cutoff; k++)
    run.minus_inverses[k] = quotient(-1, k);
  load_moments(&run);
  job->kernel(&run);
  report(&run);
}

/* Nothing but independent multiply-adds, on registers: the rate that no step can beat. */
static uint64_t burst(uint64_t rounds) {
  enum { CHAINS = 12 };
  volatile double unknown = 0.5;
  lanes factor = splat(unknown);
  lanes sums[CHAINS];
  for (int i = 0; i < CHAINS; i++)
    sums[i] = splat(unknown);
  for (uint64_t round = 0; round < rounds; round++)
#pragma GCC unroll 12
    for (int i = 0; i < CHAINS; i++)
      sums[i] = fused(sums[i], factor, factor);
  for (int i = 1; i < CHAINS; i++)
    sums[0] += sums[i];
  for (int lane = 0; lane < LANES; lane++)
    unknown = unknown + sums[0][lane];
  return rounds * CHAINS * LANES;
}

#define NAME(isa, words) rg_floating_##isa##_##words
#define TEXT(isa) #isa
#define FLOATING(isa, words)                                                                       \
  const rg_floating NAME(isa, words) = {TEXT(isa),                                                 \
                                        words,                                                     \
                                        LANES,                                                     \
                                        {.one = step_one,                                          \
                                         .carry = step_carry,                                      \
                                         .take = step_take,                                        \
                                         .next_person = step_next_person,                          \
                                         .result = step_result,                                    \
                                         .release = step_release},                                 \
                                        run_vector,                                                \
                                        burst}
FLOATING(RG_ISA, RG_WORDS);
