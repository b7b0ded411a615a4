-- The asymptotic series in numbers: its coefficients, and its terms at some n. See docs/series.md.
local budget = require "roomgen.run.budget"
local derivation = require "roomgen.methods.series.derivation"
local errors = require "roomgen.base.errors"
local native = require "roomgen.native"
local rational = require "roomgen.base.rational"

local values = { MAX_TERMS = 24 }

-- exp(-√N) loses 32 bits at the largest integer, and all other rounding fewer than 24. Cancellation may take the rest.
local GUARD_BITS, CANCELLED_BITS = 96, 40

---@alias SeriesSubject "solvable"|"mean_stable_matchings"

---@type table<string, {a: Rational[], b: Rational[]}>
local derived = {}

--- Refuses at once what cannot be derived.
---@param count integer of terms
---@param settings? Settings completed
function values.check(count, settings)
  if count > values.MAX_TERMS then
    errors.over_limit("%d terms of the series are over the limit of %d", count, values.MAX_TERMS)
  elseif settings then
    budget.check_bytes(("a series of %d terms"):format(count), values.bytes(count), settings)
  end
end

--- A bound on the peak of the whole process, fitted to measurements.
---@param count integer
---@return number
function values.bytes(count)
  return budget.PROGRAM_BYTES + 2 ^ 20 * (1 + (count / 12) ^ 6)
end

--- Roughly what a derivation still has to take.
---@param of SeriesSubject
---@param f integer n mod 2
---@param count integer
---@return number
function values.seconds(of, f, count)
  local known = derived[of .. f]
  return known and #known.a >= count and 0 or (of == "solvable" and 0.01 or 0.003) * (1 + f) * 1.5 ^ (count - 12)
end

--- At least that many of a_k and b_k, with k = 0 at index 1. A process derives them once.
---@param of SeriesSubject
---@param f integer n mod 2
---@param count integer
---@return Rational[] a
---@return Rational[] b
function values.coefficients(of, f, count)
  values.check(count)
  local known = derived[of .. f]
  if not known or #known.a < count then
    known = {}
    known.a, known.b = derivation.coefficients(of, f, count)
    derived[of .. f] = known
  end
  return known.a, known.b
end

--- exp(1/16) D_ν(1/2), by its Taylor series. Each term is at most an eighth of the one two before it.
---@param twice_nu integer
---@param at_zero Real D_ν(0)
---@param next_at_zero Real D_(ν+1)(0)
---@param bits integer
---@return Real
local function hermite_at_half(twice_nu, at_zero, next_at_zero, bits)
  local sum, negligible = native.real(0, bits), native.real(2, bits) ^ -bits
  for first, term in ipairs({ at_zero, -next_at_zero / 2 }) do
    local k = first - 1
    while term:abs() > negligible do
      sum, term, k = sum + term, term * (2 * k - twice_nu) / (8 * (k + 1) * (k + 2)), k + 2
    end
  end
  return sum
end

--- The constant in front times D_ν(f/2), and times D_(ν-1)(f/2).
---@param of SeriesSubject
---@param f integer
---@param bits integer
---@return {upper: Real, lower: Real}
local function basis(of, f, bits)
  local pi, root_2 = native.pi(bits), native.real(2, bits):sqrt()
  local twice_nu, constant, upper, lower = 0, native.real(0.5, bits):exp(), native.real(1, bits), (pi / 2):sqrt()
  if of == "solvable" then
    -- By Gauss's mean, since MPFR's Γ takes minutes for thousands of digits.
    local gamma_of_quarter = ((2 * pi) * (2 * pi):sqrt() / root_2:agm(1)):sqrt()
    twice_nu, constant = 1, root_2 * native.real(1, bits):exp()
    upper = (root_2 * pi):sqrt() / gamma_of_quarter
    lower = gamma_of_quarter / (2 * root_2 * pi):sqrt()
  end
  if f == 1 then
    constant = constant * native.real(-11 / 16 - 1 / 16, bits):exp()
    upper, lower =
      hermite_at_half(twice_nu, upper, -twice_nu * lower / 2, bits), hermite_at_half(twice_nu - 2, lower, upper, bits)
  end
  return { upper = constant * upper, lower = constant * lower }
end

---@type table<string, {upper: Real, lower: Real}>
local bases = {}

--- The coefficient of ε^k with the constant in front, good to that many bits.
---@param of SeriesSubject
---@param f integer
---@param k integer
---@param bits integer
---@return Real
local function coefficient(of, f, k, bits)
  local a, b = values.coefficients(of, f, k + 1)
  local extra = 0
  while true do
    local working_bits = bits + GUARD_BITS + extra
    local key = table.concat({ of, f, working_bits }, " ")
    bases[key] = bases[key] or basis(of, f, working_bits)
    local upper = bases[key].upper * a[k + 1]
    local sum = upper + bases[key].lower * b[k + 1]
    if sum:abs() * native.real(2, 64) ^ (CANCELLED_BITS + extra) >= upper:abs() then
      return sum
    end
    extra = extra + GUARD_BITS
  end
end

--- That coefficient, correctly rounded. It has an exponent where zeros would have to stand for unknown digits.
---@param of SeriesSubject
---@param f integer
---@param k integer
---@param digits integer significant
---@return string
function values.decimal(of, f, k, digits)
  local bits = math.ceil(digits * math.log(10, 2))
  local text, exponent
  repeat
    bits = bits + 32
    local value = coefficient(of, f, k, bits)
    local doubt = value * native.real(2, 64) ^ -bits
    text, exponent = (value - doubt):digits(digits)
  until text == (value + doubt):digits(digits)
  local mantissa = rational(text) / rational(10) ^ (digits - 1)
  return exponent > digits and mantissa:decimal(digits) .. "e" .. exponent - 1
    or (mantissa * rational(10) ^ (exponent - 1)):decimal(digits)
end

--- The first terms of the sum at n, with the whole factor in front. For even n some of them are exactly 0.
---@param of SeriesSubject
---@param n integer from 2 up
---@param count integer
---@param bits integer to which each is good
---@return Real[] k = 0 at index 1
function values.terms(of, n, count, bits)
  assert(math.type(n) == "integer" and n >= 2, "the series needs a whole number of people from 2 up")
  local f = n % 2
  values.coefficients(of, f, count)
  local root = native.real(n - f, bits + GUARD_BITS):sqrt()
  local factor, terms = f == 1 and n / root:exp() or native.real(1, bits + GUARD_BITS), {}
  factor = of == "solvable" and factor / root:sqrt() or factor
  for k = 0, count - 1 do
    terms[k + 1], factor = factor * coefficient(of, f, k, bits), factor / root
  end
  return terms
end

return values
