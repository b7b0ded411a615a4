/* Runs a kernel inside somebody else's program. */
#include "guard.h"

#include <fenv.h>
#include <setjmp.h>
#include <stddef.h>

/* In the default model the loader would allocate this late, and abort if it could not. */
static _Thread_local jmp_buf *way_out __attribute__((tls_model("initial-exec")));

/* The linker's --wrap sends failed assertions here. A step checks its shapes before it starts any
 * helper, and owns nothing but the arena, so it can simply be left. */
_Noreturn void rg_leave_step(void) __asm__("__wrap___assert_fail");

_Noreturn void rg_leave_step(void) {
  longjmp(*way_out, 1);
}

bool rg_run_guarded(const rg_callable *kernel, rg_run *run, const rg_steps *steps) {
  fesetenv(FE_DFL_ENV); /* this thread has inherited the caller's rounding and traps */
  jmp_buf here;
  way_out = &here;
  if (setjmp(here) != 0) {
    way_out = NULL;
    return false;
  }
  kernel->body(run, steps);
  way_out = NULL;
  return true;
}
