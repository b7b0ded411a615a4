#include <stdio.h>
#include <stdlib.h>

#include <gmp.h>

#ifdef __TINYC__
#pragma comment(lib, "gmp")
#endif
