/* The primitives of contract.h on NEON: four rows at once, in two registers. A product takes its
 * operands from one register each, which the compiler narrows once for all the sums they go into.
 */
#ifndef RG_LANES_NEON_H
#define RG_LANES_NEON_H

#include "runtime/modular/rows/layout.h"

#include <arm_neon.h>
#include <string.h>

enum { LANES = 4, RADIX_BITS = 32, MAX_SUMS = 12, MAX_OUTPUTS = 3 };

typedef struct {
  uint64x2_t first, second;
} lanes;
typedef struct {
  uint32x4_t prime, negated_inverse;
} modulus;

static inline uint32x4_t lower_halves(lanes value) {
  return vuzp1q_u32(vreinterpretq_u32_u64(value.first), vreinterpretq_u32_u64(value.second));
}

static inline uint32x4_t upper_halves(lanes value) {
  return vuzp2q_u32(vreinterpretq_u32_u64(value.first), vreinterpretq_u32_u64(value.second));
}

static inline lanes widened(uint32x4_t value) {
  return (lanes){vmovl_u32(vget_low_u32(value)), vmovl_high_u32(value)};
}

static inline lanes mul_narrow(uint32x4_t a, uint32x4_t b) {
  return (lanes){vmull_u32(vget_low_u32(a), vget_low_u32(b)), vmull_high_u32(a, b)};
}

static inline lanes madd_narrow(lanes sum, uint32x4_t a, uint32x4_t b) {
  return (lanes){vmlal_u32(sum.first, vget_low_u32(a), vget_low_u32(b)),
                 vmlal_high_u32(sum.second, a, b)};
}

static inline uint32x4_t lowered_narrow(modulus m, uint32x4_t value) {
  return vminq_u32(value, vsubq_u32(value, m.prime));
}

static inline lanes splat(uint32_t value) {
  return (lanes){vdupq_n_u64(value), vdupq_n_u64(value)};
}

static inline lanes zero(void) {
  return splat(0);
}

static inline lanes splat_lane(const lanes *from, size_t index) {
  uint64_t value = 0;
  memcpy(&value, (const char *)from + index * sizeof value, sizeof value);
  return (lanes){vdupq_n_u64(value), vdupq_n_u64(value)};
}

static inline modulus modulus_of(uint32_t prime, uint64_t negated_inverse) {
  return (modulus){vdupq_n_u32(prime), vdupq_n_u32((uint32_t)negated_inverse)};
}

static inline lanes in_register(lanes value) {
  __asm__ volatile("" : "+w"(value.first), "+w"(value.second));
  return value;
}

static inline lanes load(const uint32_t *from) {
  return widened(vld1q_u32(from));
}

static inline void store(modulus m, uint32_t *to, lanes value) {
  vst1q_u32(to, lowered_narrow(m, lower_halves(value)));
}

static inline lanes add(lanes a, lanes b) {
  return (lanes){vaddq_u64(a.first, b.first), vaddq_u64(a.second, b.second)};
}

static inline lanes sub(lanes a, lanes b) {
  return (lanes){vsubq_u64(a.first, b.first), vsubq_u64(a.second, b.second)};
}

static inline lanes mul(lanes a, lanes b) {
  return mul_narrow(lower_halves(a), lower_halves(b));
}

static inline lanes madd(lanes sum, lanes a, lanes b) {
  return madd_narrow(sum, lower_halves(a), lower_halves(b));
}

static inline lanes madd_loaded(lanes sum, lanes a, const uint32_t *from) {
  return madd_narrow(sum, lower_halves(a), vld1q_u32(from));
}

static inline lanes reduce_in_upper_halves(modulus m, lanes sum) {
  return madd_narrow(sum, vmulq_u32(lower_halves(sum), m.negated_inverse), m.prime);
}

static inline lanes reduce(modulus m, lanes sum) {
  sum = reduce_in_upper_halves(m, sum);
  return (lanes){vshrq_n_u64(sum.first, RADIX_BITS), vshrq_n_u64(sum.second, RADIX_BITS)};
}

static inline lanes prime_of(modulus m) {
  return widened(m.prime);
}

static inline lanes lowered(modulus m, lanes value) {
  return (lanes){vreinterpretq_u64_u32(lowered_narrow(m, vreinterpretq_u32_u64(value.first))),
                 vreinterpretq_u64_u32(lowered_narrow(m, vreinterpretq_u32_u64(value.second)))};
}

static inline void store_two(modulus m, uint32_t *to, lanes a, lanes b) {
  vst1q_u32(to, lowered_narrow(m, upper_halves(reduce_in_upper_halves(m, a))));
  vst1q_u32(to + RG_TILE, lowered_narrow(m, upper_halves(reduce_in_upper_halves(m, b))));
}

/* The numbers of those lanes' bytes in a column, for a table look-up. */
static inline uint8x16_t bytes_of(uint32x4_t lane) {
  lane = vandq_u32(lane, vdupq_n_u32(RG_TILE - 1));
  return vreinterpretq_u8_u32(vmlaq_n_u32(vdupq_n_u32(0x03020100), lane, 0x04040404));
}

static inline lanes load_turned(const uint32_t *column, int turn) {
  const uint8x16x2_t table = vld1q_u8_x2((const uint8_t *)column);
  const uint32x4_t by = vdupq_n_u32((uint32_t)turn);
  return (lanes){
      vreinterpretq_u64_u8(vqtbl2q_u8(table, bytes_of(vaddq_u32(by, (uint32x4_t){0, 0, 1, 1})))),
      vreinterpretq_u64_u8(vqtbl2q_u8(table, bytes_of(vaddq_u32(by, (uint32x4_t){2, 2, 3, 3}))))};
}

static inline uint64_t prepare_constant(uint32_t prime, uint32_t constant) {
  return ((uint64_t)constant << RADIX_BITS) % prime;
}

static inline lanes minuend(modulus m, lanes a) {
  return add(a, add(prime_of(m), prime_of(m)));
}

static inline lanes times_difference(modulus m, lanes a, lanes b, const uint64_t *constants) {
  return reduce(m, mul(sub(a, b), (lanes){vld1q_u64(constants), vld1q_u64(constants + 2)}));
}

/* A look-up beyond the table leaves the byte as it is. */
static inline void pick_lanes(uint32_t *to, const uint32_t *const *from, size_t offset,
                              const rg_source *sources, int count) {
  uint8x16_t picked[2] = {vdupq_n_u8(0), vdupq_n_u8(0)};
#pragma GCC unroll 8
  for (int s = 0; s < count; s++) {
    const uint8x16x2_t table = vld1q_u8_x2((const uint8_t *)(from[s] + offset));
#pragma GCC unroll 2
    for (size_t half = 0; half < 2; half++) {
      int32x4_t lane = vld1q_s32(sources[s].lanes + half * LANES);
      uint8x16_t is_elsewhere = vreinterpretq_u8_u32(vcgezq_s32(lane));
      picked[half] = vqtbx2q_u8(picked[half], table,
                                vorrq_u8(bytes_of(vreinterpretq_u32_s32(lane)), is_elsewhere));
    }
  }
  vst1q_u32(to, vreinterpretq_u32_u8(picked[0]));
  vst1q_u32(to + LANES, vreinterpretq_u32_u8(picked[1]));
}

#endif
