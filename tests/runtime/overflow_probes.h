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

/* The forest. A visit has k inputs and as many members as are allowed, and every weight is -1. */
typedef struct {
  uint32_t output, total; /* of the column with the most terms, and over the members */
} visit_sums;
uint32_t probe_largest_integral(uint32_t prime);
uint32_t probe_difference(uint32_t prime, uint32_t a, uint32_t b, uint32_t constant, int negated);
visit_sums probe_visit(uint32_t prime, int columns, int k, uint32_t value);
/* A start that takes every finding of the most columns, and a constant, each with the weight -1. */
uint32_t probe_start(uint32_t prime, uint32_t finding);

#endif
