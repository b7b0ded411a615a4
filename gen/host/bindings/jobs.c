/* Lets Lua run compiled kernels and turn their residues into fractions. */
#include "gen/host/host.h"

#include "runtime/gmp/job.h"
#include "runtime/machine.h"
#include "runtime/modular/forest/cube.h"
#include "runtime/modular/job.h"
#include "runtime/modular/remainder.h"
#include "runtime/modular/run.h"
#include "runtime/pages.h"
#include "runtime/parallel.h"

#include <limits.h>

static const char CLASS[] = "roomgen.job";

typedef struct {
  rg_job *modular;
  rg_gmp_job *gmp;
  size_t result_count;
} job_handle;

static size_t check_numbers(lua_State *L, int index, uint32_t *numbers, lua_Integer low) {
  lua_Integer count = luaL_len(L, index);
  luaL_argcheck(L, count >= 1 && count <= RG_MAX_PRIMES, index, "too few or too many numbers");
  for (lua_Integer i = 0; i < count; i++)
    numbers[i] = (uint32_t)rg_check_entry(L, index, i + 1, low, RG_PRIME_CEILING - 1);
  return (size_t)count;
}

static void push_numbers(lua_State *L, const uint32_t *numbers, size_t count) {
  lua_createtable(L, (int)count, 0);
  for (size_t i = 0; i < count; i++) {
    lua_pushinteger(L, numbers[i]);
    lua_rawseti(L, -2, (lua_Integer)i + 1);
  }
}

/* The arguments begin with the kernel, which must outlive the job, and the number of results. */
static job_handle *push_handle(lua_State *L) {
  size_t result_count = (size_t)rg_check_range(L, 2, 1, INT_MAX);
  job_handle *handle = rg_push_object(L, CLASS, sizeof *handle);
  handle->result_count = result_count;
  lua_pushvalue(L, 1);
  lua_setiuservalue(L, -2, 1);
  return handle;
}

/* start_modular(kernel, results, arena values, primes, primes at once, threads, routes...) */
static int start_modular(lua_State *L) {
  uint32_t primes[RG_MAX_PRIMES];
  rg_job_spec spec = {.kernel = rg_check_kernel(L, 1), .primes = primes};
  spec.arena_values = (size_t)rg_check_range(L, 3, 0, (lua_Integer)(SIZE_MAX / 8));
  spec.prime_count = check_numbers(L, 4, primes, RG_PRIME_FLOOR + 1);
  spec.threads = (int)rg_check_range(L, 6, 1, RG_MAX_THREADS);
  spec.primes_at_once = (int)rg_check_range(L, 5, 1, spec.threads);
  for (int route = 0; route < RG_ROUTES; route++) {
    spec.routes[route] = lua_touserdata(L, 7 + route);
    luaL_argcheck(L, spec.routes[route] == NULL || spec.primes_at_once == 1, 5, "not 1");
  }
  job_handle *handle = push_handle(L);
  spec.result_count = handle->result_count;
  handle->modular = rg_job_start(&spec);
  return handle->modular != NULL ? 1 : rg_push_errno(L);
}

/* start_gmp(kernel, results, messages) */
static int start_gmp(lua_State *L) {
  rg_kernel kernel = rg_check_kernel(L, 1);
  int messages = (int)rg_check_range(L, 3, 0, INT_MAX);
  job_handle *handle = push_handle(L);
  handle->gmp = rg_gmp_job_start(kernel, messages, handle->result_count);
  return handle->gmp != NULL ? 1 : rg_push_errno(L);
}

/* job:next_prime(seconds) gives the multiply-adds done, then a prime and its residues if ready;
 * or nil and the cause, if the job has failed. */
static int next_prime(lua_State *L) {
  job_handle *handle = luaL_checkudata(L, 1, CLASS);
  luaL_argcheck(L, handle->modular != NULL, 1, "not a running modular job");
  uint32_t prime = 0;
  const uint32_t *residues = rg_job_next(handle->modular, luaL_checknumber(L, 2), &prime);
  lua_pushinteger(L, (lua_Integer)rg_job_work(handle->modular));
  if (residues == NULL) {
    lua_pushnil(L);
    lua_pushstring(L, rg_job_failure(handle->modular));
    return 3;
  }
  lua_pushinteger(L, prime);
  push_numbers(L, residues, handle->result_count);
  return 3;
}

/* job:fractions(seconds) gives the messages released so far, then the results if ready. */
static int fractions(lua_State *L) {
  job_handle *handle = luaL_checkudata(L, 1, CLASS);
  luaL_argcheck(L, handle->gmp != NULL, 1, "not a running GMP job");
  size_t released = 0;
  mpq_t *results = rg_gmp_job_wait(handle->gmp, luaL_checknumber(L, 2), &released);
  lua_pushinteger(L, (lua_Integer)released);
  if (results == NULL)
    return 1;
  lua_newtable(L);
  for (size_t i = 0; i < handle->result_count; i++) {
    mpq_set(rg_push_rational(L), results[i]);
    lua_rawseti(L, -2, (lua_Integer)i + 1);
  }
  return 2;
}

static int stop(lua_State *L) {
  job_handle *handle = luaL_checkudata(L, 1, CLASS);
  if (handle->modular != NULL)
    rg_job_free(handle->modular);
  if (handle->gmp != NULL)
    rg_gmp_job_free(handle->gmp);
  *handle = (job_handle){0};
  return 0;
}

static mpz_ptr check_bound(lua_State *L) {
  mpq_ptr bound = rg_check_rational(L, 1);
  luaL_argcheck(L, mpq_sgn(bound) > 0 && mpz_cmp_ui(mpq_denref(bound), 1) == 0, 1,
                "not a positive integer");
  return mpq_numref(bound);
}

/* primes(bound, set, integer that must be a square?) gives nothing if the bound needs too many. */
static int choose_primes(lua_State *L) {
  uint32_t primes[RG_MAX_PRIMES];
  int set = (int)rg_check_range(L, 2, 1, RG_PRIME_SETS) - 1;
  mpz_srcptr square = lua_isnoneornil(L, 3) ? NULL : mpq_numref(rg_check_rational(L, 3));
  size_t count = rg_choose_primes(check_bound(L), set, square, primes);
  push_numbers(L, primes, count);
  return count > 0;
}

/* reconstruct(bound, primes, residues) gives nothing if the spare prime disagrees. */
static int reconstruct(lua_State *L) {
  uint32_t primes[RG_MAX_PRIMES];
  uint32_t residues[RG_MAX_PRIMES];
  size_t count = check_numbers(L, 2, primes, RG_PRIME_FLOOR + 1);
  luaL_argcheck(L, check_numbers(L, 3, residues, 0) == count, 3, "not one residue a prime");
  mpz_ptr bound = check_bound(L);
  return rg_reconstruct(rg_push_rational(L), bound, primes, residues, count);
}

/* residue(value, prime) gives nothing if the prime divides the denominator. */
static int residue(lua_State *L) {
  uint32_t prime = (uint32_t)rg_check_range(L, 2, RG_PRIME_FLOOR + 1, RG_PRIME_CEILING - 1);
  mpq_ptr value = rg_check_rational(L, 1);
  rg_field field = rg_field_of(prime);
  uint32_t inverse = rg_power(field, (uint32_t)mpz_fdiv_ui(mpq_denref(value), prime), prime - 2);
  lua_pushinteger(L, rg_mul(field, (int64_t)mpz_fdiv_ui(mpq_numref(value), prime), inverse));
  return inverse != 0;
}

static int stored_rows(lua_State *L) {
  int nodes = (int)rg_check_range(L, 1, 0, RG_MAX_PLANNED_NODES);
  lua_pushnumber(L, (lua_Number)rg_stored_rows(nodes, (int)rg_check_range(L, 2, 0, nodes)));
  return 1;
}

/* forest_shape(nodes, columns, top) gives the values of a message and of the working space, then
 * the most top nodes that there can be. */
static int forest_shape(lua_State *L) {
  rg_forest_shape shape = rg_forest_shape_of((int)rg_check_range(L, 1, 2, RG_MAX_PLANNED_NODES),
                                             (int)rg_check_range(L, 2, 1, RG_MAX_COLUMNS),
                                             (int)rg_check_range(L, 3, 0, RG_MAX_PLANNED_NODES));
  lua_pushnumber(L, shape.message_values);
  lua_pushnumber(L, shape.space_values);
  lua_pushinteger(L, shape.most_top);
  return 3;
}

static int default_memory(lua_State *L) {
  lua_pushnumber(L, rg_default_memory(luaL_optstring(L, 1, "")));
  return 1;
}

static int default_threads(lua_State *L) {
  lua_pushinteger(L, rg_default_threads(luaL_optstring(L, 1, "")));
  return 1;
}

/* share_memory(memory, base, each, threads, primes) gives the fields of an rg_schedule. */
static int share_memory(lua_State *L) {
  rg_schedule found = rg_share_memory(
      luaL_checknumber(L, 1), luaL_checknumber(L, 2), luaL_checknumber(L, 3),
      (int)rg_check_range(L, 4, 1, RG_MAX_THREADS), (size_t)rg_check_range(L, 5, 0, INT_MAX));
  lua_pushinteger(L, found.primes_at_once);
  lua_pushinteger(L, found.threads);
  lua_pushnumber(L, found.peak_bytes);
  lua_pushboolean(L, found.fits);
  return 4;
}

void rg_open_jobs(lua_State *L) {
  static const luaL_Reg methods[] = {{"next_prime", next_prime},
                                     {"fractions", fractions},
                                     {"__gc", stop},
                                     {"__close", stop},
                                     {NULL, NULL}};
  static const luaL_Reg functions[] = {{"start_modular", start_modular},
                                       {"start_gmp", start_gmp},
                                       {"primes", choose_primes},
                                       {"reconstruct", reconstruct},
                                       {"residue", residue},
                                       {"stored_rows", stored_rows},
                                       {"forest_shape", forest_shape},
                                       {"default_memory", default_memory},
                                       {"default_threads", default_threads},
                                       {"share_memory", share_memory},
                                       {NULL, NULL}};
  static const struct {
    const char *name;
    int value;
  } limits[] = {{"max_nodes", RG_MAX_NODES},      {"max_planned_nodes", RG_MAX_PLANNED_NODES},
                {"max_degree", RG_MAX_DEGREE},    {"max_threads", RG_MAX_THREADS},
                {"max_primes", RG_MAX_PRIMES},    {"prime_sets", RG_PRIME_SETS},
                {"table_bytes", RG_TABLE_BYTES},  {"page_bytes", RG_HUGE_PAGE},
                {"prime_floor", RG_PRIME_FLOOR},  {"prime_ceiling", RG_PRIME_CEILING},
                {"max_columns", RG_MAX_COLUMNS},  {"transfer_bytes", RG_TRANSFER_UNIT},
                {"thread_bytes", RG_THREAD_BYTES}};
  rg_define_class(L, CLASS, methods);
  luaL_setfuncs(L, functions, 0);
  lua_pushliteral(L, RG_RUNTIME_VERSION);
  lua_setfield(L, -2, "runtime_version");
  for (size_t i = 0; i < sizeof limits / sizeof *limits; i++) {
    lua_pushinteger(L, limits[i].value);
    lua_setfield(L, -2, limits[i].name);
  }
}
