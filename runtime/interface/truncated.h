/* The steps of the truncated sweep, at one node s of the contour.
 *
 * A message is a polynomial in u and the P_k whose weight is at most the cut-off. One that is
 * `marked` has the variable w too. */
#ifndef RG_TRUNCATED_H
#define RG_TRUNCATED_H

#include "messages.h"

enum {
  RG_SET = 0,
  RG_ADD = 1,     /* add to `out` */
  RG_OVER_R = 2,  /* divide by the number of people who remain, this one included */
  RG_NO_LINK = 4, /* keep only the terms without u */
};

enum { RG_INTEGRATE, RG_AT_THE_END };

/* out = 1. */
void rg_one(rg_run *run, rg_ref out);
/* out = weight * in. If only `in` has w, that link lands: w becomes u. If only `out` has, it leaves
 * beside u: the coefficient of u^i w^j is that of u^(i + j). */
void rg_carry(rg_run *run, rg_ref out, rg_ref in, int weight, int flags);
/* Takes a person x out of f: u lands, and a new u leaves. It then multiplies by x^power and the
 * person's weight, and integrates, or evaluates at the end of the interval. */
void rg_take(rg_run *run, rg_ref f, int how, int power);
/* Every message has been through one rg_take since the last of these. */
void rg_next_person(rg_run *run);

#endif
