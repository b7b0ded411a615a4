/* What every kernel sees. Each arithmetic has all the steps of this folder, but GMP no transfers.
 */
#ifndef RG_MESSAGES_H
#define RG_MESSAGES_H

/* What one step leaves for others. Without a bulk, it is simply `block` numbers. */
typedef struct {
  int id;
  int nodes;
  int bulk;
  int marked;
  long long block;
  long long offset; /* where the modular arithmetic keeps it */
} rg_message;

/* One axis of a factor, with its stride in the product. A list of axes ends with size 0. */
typedef struct {
  long long size;
  long long stride;
} rg_axis;

/* How many entries those axes span, innermost first, and where one of them lies in the product. */
long long rg_entries(const rg_axis *axes);
long long rg_place(long long index, const rg_axis *axes);

typedef struct rg_run rg_run;
typedef const rg_message *rg_ref;

/* The constant `in` is result number `index`. */
void rg_result(rg_run *run, int index, rg_ref in);
/* No later step reads `in`. */
void rg_release(rg_run *run, rg_ref in);

#endif
