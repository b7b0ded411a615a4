/* The sum over a graph's permutations, on GMP integers. A table holds its values by state. */
#include "runtime/interface/frontier.h"
#include "tables.h"

void rg_moments(rg_run *run, rg_ref out, rg_ref in, const rg_move *moves, int count, int size,
                long long stride, int moments, const rg_axis *axes) {
  table *t = create_table(run, out, (size_t)out->block, in);
  long long rest = rg_entries(axes);
  long long room = out->block / (moves[count - 1].to + 1) / moments;
  size_t powers = (size_t)size + (size_t)moments - 1;
  mpz_t *weights = new_zeros(powers + 2); /* of each power; then those of a fixed x, and a 1 */
  mpz_ptr common = weights[powers];
  mpz_set_ui(common, 1);
  mpz_set_ui(weights[powers + 1], 1);
  for (size_t e = 0; e < powers; e++)
    mpz_lcm_ui(common, common, e + 1);
  for (size_t e = 0; e < powers; e++)
    mpz_divexact_ui(weights[e], common, e + 1);
  mpz_mul(t->denominator, t->denominator, common);

  mpz_t *values = in != NULL ? run->tables[in->id].values : weights + powers + 1;
  for (const rg_move *move = moves; move < moves + count; move++)
    for (long long j = 0; j < rest; j++) {
      mpz_t *source = values + (move->from * rest + j - j % stride) * size + j % stride;
      mpz_t *target = t->values + move->to * room * moments + rg_place(j, axes);
      for (int b = 0; b < moments; b++)
        for (int e = 0; e < size; e++)
          mpz_addmul(target[b * room], source[e * stride],
                     move->how == RG_FIXED ? common : weights[b + e]);
    }
  free_values(weights, powers + 2);
}

void rg_edge(rg_run *run, rg_ref out, rg_ref in, const rg_move *moves, int count, int moments,
             long long stride) {
  table *t = create_table(run, out, (size_t)out->block, in);
  long long block = out->block / (moves[count - 1].to + 1);
  long long next_moment = block / (moments - 1);
  for (const rg_move *move = moves; move < moves + count; move++) {
    mpz_t *source = run->tables[in->id].values + move->from * (block + next_moment);
    mpz_t *target = t->values + move->to * block;
    long long x = move->how & (RG_TIMES_X | RG_UNUSED) ? next_moment : 0;
    long long y = move->how & (RG_TIMES_Y | RG_UNUSED) ? stride : 0;
    for (long long i = 0; i < block && move->how == RG_UNUSED; i++)
      mpz_add(target[i], target[i], source[i]);
    for (long long i = 0; i + y < block; i++) /* the highest power of y is still 0 */
      if (move->how & (RG_UNUSED | RG_CLOSES))
        mpz_submul_ui(target[i + y], source[i + x], move->how & RG_CLOSES ? 2 : 1);
      else
        mpz_add(target[i + y], target[i + y], source[i + x]);
  }
}

void rg_join(rg_run *run, rg_ref out, rg_ref scratch, rg_ref left, rg_ref right,
             const rg_meeting *meetings, int count, const rg_axis *left_axes,
             const rg_axis *right_axes) {
  table *t = create_table(run, out, (size_t)out->block, left);
  mpz_ptr scaled = create_table(run, scratch, 1, NULL)->values[0];
  mpz_mul(t->denominator, t->denominator, run->tables[right->id].denominator);
  long long block = out->block / (meetings[count - 1].to + 1);
  long long left_block = rg_entries(left_axes);
  long long right_block = rg_entries(right_axes);
  for (const rg_meeting *m = meetings; m < meetings + count; m++) {
    long long start = m->to * block;
    for (int axis = 0; m->met >> axis != 0; axis++)
      start += (m->met >> axis & 1) * left_axes[axis].stride;
    for (long long i = 0; i < left_block; i++) {
      mpz_mul_si(scaled, run->tables[left->id].values[m->left * left_block + i], m->factor);
      long long place = start + rg_place(i, left_axes);
      for (long long j = 0; j < right_block && mpz_sgn(scaled) != 0; j++)
        mpz_addmul(t->values[place + rg_place(j, right_axes)], scaled,
                   run->tables[right->id].values[m->right * right_block + j]);
    }
  }
}
