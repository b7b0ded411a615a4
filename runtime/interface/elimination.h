/* The steps that integrate variables out of one polynomial. */
#ifndef RG_ELIMINATION_H
#define RG_ELIMINATION_H

#include "messages.h"

/* Here a message is the polynomial F that is left when some variables are integrated out.
 *
 * F is symmetric in its `bulk` variables and is stored by values in them: one row for each set Y
 * of `bulk` distinct nodes out of 0, 1, ..., nodes - 1. In its other variables it is stored by
 * coefficients: a dense `block`, with one axis a variable. A row holds V(Y) F(Y), where V(Y) is
 * the product of y' - y over the pairs y < y' of Y.
 *
 * If the message is `marked`, one bulk variable, the lead, stands out of the symmetry, and a row
 * has one block for each member of Y at which the lead may sit. In an unmarked message any bulk
 * variable can serve as the lead. */

/* Below, x is integrated over [0, 1] against x^power (1 - x)^fixed, and Q(x) is the product of
 * 1 - x y over the bulk variables y that remain. */

/* out = 1. */
void rg_start(rg_run *run, rg_ref out);
/* out = scale * in, with the lead moved out of the bulk to be the block's outermost axis. */
void rg_pull(rg_run *run, rg_ref out, rg_ref in, int scale);
/* The same polynomial on one more node. */
void rg_extend(rg_run *run, rg_ref out, rg_ref in);
/* out = scale * integral of in * Q over the lead x, where Q leaves out the lead of `out`. If the
 * block of `out` is the longer, its only variable y is next to x, and 1 - x y is a factor too. */
void rg_walk(rg_run *run, rg_ref out, rg_ref in, int power, int fixed, int scale);
/* out = the walk from the unmarked `fresh` minus the walk from `in`, whose block is shorter. */
void rg_walk_both(rg_run *run, rg_ref out, rg_ref fresh, rg_ref in, int power, int fixed,
                  int scale);
/* out = integral of in * Q over the lead. If `in` is marked, `out` has one more node, and
 * `scratch` is working space; if not, `scratch` is null. */
void rg_close(rg_run *run, rg_ref out, rg_ref scratch, rg_ref in, int power, int fixed);
/* out[b] = integral of x^b in * Q over the block's axis x of that size and stride. The index b of
 * these moments is the outermost axis of `out`. */
void rg_integrate(rg_run *run, rg_ref out, rg_ref in, int power, int fixed, int size,
                  long long stride);
/* out[b] = in[b] - y in[b + 1]: takes 1 - x y into the moments, y having that size and stride. */
void rg_absorb(rg_run *run, rg_ref out, rg_ref in, int moments, int size, long long stride);
/* out = left * right, for messages without a bulk. */
void rg_product(rg_run *run, rg_ref out, rg_ref left, rg_ref right, const rg_axis *left_axes,
                const rg_axis *right_axes);
/* out += y * in, y being the block's only variable. */
void rg_add_shifted(rg_run *run, rg_ref out, rg_ref in);

#endif
