/* The instruction sets that the modular steps are built for. */
#ifndef RG_ISA_H
#define RG_ISA_H

#include "runtime/interface/steps.h"

#include <stdint.h>

typedef struct {
  const char *name;
  rg_steps steps;
  uint64_t (*burst)(uint64_t rounds); /* for the benchmark; returns the multiply-adds done */
} rg_isa;

extern const rg_isa rg_isa_avx512, rg_isa_avx2, rg_isa_neon, rg_isa_portable;

/* Those that this CPU runs, fastest first; null past the last. */
const rg_isa *rg_available_isa(int index);

#endif
