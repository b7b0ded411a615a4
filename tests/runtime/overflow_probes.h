/* The innermost loops of one instruction set, with every operand set to one value. */
#ifndef OVERFLOW_PROBES_H
#define OVERFLOW_PROBES_H

#include <stdint.h>

uint32_t probe_radix(uint32_t prime);
uint32_t probe_largest_weight(uint32_t prime);
uint32_t probe_contract(uint32_t prime, uint32_t weight, uint32_t value, int terms);
/* The coefficient of y in the two products with a linear factor. */
uint32_t probe_gap(uint32_t prime, uint32_t base, uint32_t part0, uint32_t part1, uint32_t node);
uint32_t probe_factor(uint32_t prime, uint32_t base, uint32_t part0, uint32_t part1, uint32_t node);

#endif
