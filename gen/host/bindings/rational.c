/* Exact rationals for Lua. */
#include "gen/host/host.h"

#include <math.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

static const char CLASS[] = "roomgen.rational";
enum { MAX_POWER_BITS = 1 << 28 };

mpq_ptr rg_push_rational(lua_State *L) {
  rg_report_gmp_memory(L);
  mpq_ptr value = rg_push_object(L, CLASS, sizeof(mpq_t));
  mpq_init(value);
  return value;
}

static bool parse_fraction(mpq_ptr value, const char *text) {
  const char *digits = text + (text[0] == '-');
  if (digits[strspn(digits, "0123456789/")] != '\0' || mpq_set_str(value, text, 10) != 0 ||
      mpz_sgn(mpq_denref(value)) == 0)
    return false;
  mpq_canonicalize(value);
  return true;
}

mpq_ptr rg_check_rational(lua_State *L, int index) {
  mpq_ptr value = luaL_testudata(L, index, CLASS);
  if (value != NULL)
    return value;
  int is_integer = 0;
  lua_Integer integer = lua_tointegerx(L, index, &is_integer);
  const char *text = lua_type(L, index) == LUA_TSTRING ? lua_tostring(L, index) : NULL;
  if (text == NULL && is_integer && !lua_isinteger(L, index) &&
      fabs(lua_tonumber(L, index)) >= 0x1p53)
    luaL_error(L,
               "not an exact number: a float from 2^53 up, such as %s, may have been rounded (for "
               "a power, write rational(3) ^ 35)",
               luaL_tolstring(L, index, NULL));
  value = rg_push_rational(L);
  if (text == NULL && is_integer)
    mpq_set_si(value, integer, 1);
  else if (text == NULL || !parse_fraction(value, text))
    luaL_error(L, "not an exact number: %s (use an integer, a rational or a string like \"3/4\")",
               luaL_tolstring(L, index, NULL));
  lua_replace(L, index);
  return value;
}

_Static_assert(sizeof(lua_Integer) <= sizeof(long), "GMP takes an integer as a long");

/* Lua asks only the left operand, so a right one with its own `event` is passed the question. */
static int apply(lua_State *L, const char *event,
                 void (*operation)(mpq_ptr, mpq_srcptr, mpq_srcptr)) {
  lua_settop(L, 2);
  if (lua_istable(L, 2) && luaL_getmetafield(L, 2, event) != LUA_TNIL) {
    lua_insert(L, 1);
    lua_call(L, 2, 1);
    return 1;
  }
  mpq_ptr left = rg_check_rational(L, 1);
  mpq_ptr right = rg_check_rational(L, 2);
  if (operation == mpq_div && mpq_sgn(right) == 0)
    return luaL_error(L, "division by zero");
  operation(rg_push_rational(L), left, right);
  return 1;
}

static int add(lua_State *L) {
  return apply(L, "__add", mpq_add);
}

static int subtract(lua_State *L) {
  return apply(L, "__sub", mpq_sub);
}

static int multiply(lua_State *L) {
  return apply(L, "__mul", mpq_mul);
}

static int divide(lua_State *L) {
  return apply(L, "__div", mpq_div);
}

static void least_common_multiple(mpq_ptr result, mpq_srcptr left, mpq_srcptr right) {
  mpz_lcm(mpq_numref(result), mpq_numref(left), mpq_numref(right));
  mpz_gcd(mpq_denref(result), mpq_denref(left), mpq_denref(right));
}

static int lcm(lua_State *L) {
  return apply(L, "lcm", least_common_multiple);
}

static int create(lua_State *L) {
  if (!lua_isnoneornil(L, 2))
    return divide(L);
  lua_settop(L, 1);
  rg_check_rational(L, 1);
  lua_settop(L, 1);
  return 1;
}

static int negate(lua_State *L) {
  mpq_ptr value = rg_check_rational(L, 1);
  mpq_neg(rg_push_rational(L), value);
  return 1;
}

static int power(lua_State *L) {
  lua_Integer exponent = rg_check_range(L, 2, -MAX_POWER_BITS, MAX_POWER_BITS);
  mpq_ptr base = rg_check_rational(L, 1);
  unsigned long size = (unsigned long)llabs(exponent);
  size_t bits = mpz_sizeinbase(mpq_numref(base), 2) + mpz_sizeinbase(mpq_denref(base), 2);
  luaL_argcheck(L, size <= MAX_POWER_BITS / bits, 2, "the power would be too large");
  if (exponent < 0 && mpq_sgn(base) == 0)
    return luaL_error(L, "division by zero");
  mpq_ptr result = rg_push_rational(L);
  mpz_pow_ui(mpq_numref(result), mpq_numref(base), size);
  mpz_pow_ui(mpq_denref(result), mpq_denref(base), size);
  if (exponent < 0)
    mpq_inv(result, result);
  return 1;
}

static int compare(lua_State *L) {
  mpq_ptr left = rg_check_rational(L, 1);
  return mpq_cmp(left, rg_check_rational(L, 2));
}

static int equal(lua_State *L) {
  lua_pushboolean(L, luaL_testudata(L, 1, CLASS) && luaL_testudata(L, 2, CLASS) && compare(L) == 0);
  return 1;
}

static int less(lua_State *L) {
  lua_pushboolean(L, compare(L) < 0);
  return 1;
}

static int at_most(lua_State *L) {
  lua_pushboolean(L, compare(L) <= 0);
  return 1;
}

static int to_string(lua_State *L) {
  mpq_ptr value = rg_check_rational(L, 1);
  size_t size = mpz_sizeinbase(mpq_numref(value), 10) + mpz_sizeinbase(mpq_denref(value), 10) + 3;
  lua_pushstring(L, mpq_get_str(lua_newuserdatauv(L, size, 0), 10, value));
  return 1;
}

static int concatenate(lua_State *L) {
  luaL_tolstring(L, 1, NULL);
  luaL_tolstring(L, 2, NULL);
  lua_concat(L, 2);
  return 1;
}

static int to_number(lua_State *L) {
  lua_pushnumber(L, mpq_get_d(rg_check_rational(L, 1)));
  return 1;
}

static int numerator(lua_State *L) {
  mpq_ptr value = rg_check_rational(L, 1);
  mpq_set_z(rg_push_rational(L), mpq_numref(value));
  return 1;
}

static int denominator(lua_State *L) {
  mpq_ptr value = rg_check_rational(L, 1);
  mpq_set_z(rg_push_rational(L), mpq_denref(value));
  return 1;
}

/* To the nearest integer; a tie goes to the even one. */
static int round_to_integer(lua_State *L) {
  mpq_ptr value = rg_check_rational(L, 1);
  mpz_ptr rounded = mpq_numref(rg_push_rational(L));
  mpz_t rest;
  mpz_init(rest);
  mpz_fdiv_qr(rounded, rest, mpq_numref(value), mpq_denref(value));
  mpz_mul_2exp(rest, rest, 1);
  int past_half = mpz_cmp(rest, mpq_denref(value));
  if (past_half > 0 || (past_half == 0 && mpz_odd_p(rounded)))
    mpz_add_ui(rounded, rounded, 1);
  mpz_clear(rest);
  return 1;
}

static int collect(lua_State *L) {
  mpq_clear(luaL_checkudata(L, 1, CLASS));
  return 0;
}

void rg_open_rational(lua_State *L) {
  static const luaL_Reg methods[] = {
      {"__add", add},
      {"__sub", subtract},
      {"__mul", multiply},
      {"__div", divide},
      {"__unm", negate},
      {"__pow", power},
      {"__eq", equal},
      {"__lt", less},
      {"__le", at_most},
      {"__tostring", to_string},
      {"__concat", concatenate},
      {"__gc", collect},
      {"lcm", lcm},
      {"round", round_to_integer},
      {"tonumber", to_number},
      {"numerator", numerator},
      {"denominator", denominator},
      {NULL, NULL},
  };
  rg_define_class(L, CLASS, methods);
  lua_pushcfunction(L, create);
  lua_setfield(L, -2, "rational");
}
