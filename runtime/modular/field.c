/* Powers and roots modulo one prime. */
#include "field.h"

#include <assert.h>

uint32_t rg_power(rg_field field, uint32_t base, uint32_t exponent) {
  uint32_t result = 1;
  for (; exponent != 0; exponent >>= 1, base = rg_mul(field, base, base))
    if (exponent & 1U)
      result = rg_mul(field, result, base);
  return result;
}

/* Tonelli and Shanks: root^2 = square * error throughout, and the error's order keeps halving. */
uint32_t rg_square_root(rg_field field, uint32_t square) {
  uint32_t half = field.prime / 2;
  assert(rg_power(field, square, half) <= 1);
  int twos = __builtin_ctz(field.prime - 1);
  uint32_t odd = field.prime >> twos;
  uint32_t nonsquare = 2;
  while (rg_power(field, nonsquare, half) == 1)
    nonsquare++;
  uint32_t correction = rg_power(field, nonsquare, odd);
  uint32_t root = rg_power(field, square, odd / 2 + 1);
  uint32_t error = rg_power(field, square, odd);
  for (int bit = twos - 2; bit >= 0; bit--) {
    uint32_t squared = rg_mul(field, correction, correction);
    if (rg_power(field, error, 1U << bit) != 1) {
      root = rg_mul(field, root, correction);
      error = rg_mul(field, error, squared);
    }
    correction = squared;
  }
  return root;
}
