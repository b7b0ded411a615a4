/* The modular steps for any CPU. */
#include "lanes_portable.h"

#define ISA rg_isa_portable
#define ISA_NAME "portable"
#include "vector_steps.h"
