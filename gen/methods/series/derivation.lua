-- Derives the coefficients of the asymptotic series, in the six steps of docs/series.md.
local native = require "roomgen.native"
local power_series = require "roomgen.methods.series.power_series"
local rational = require "roomgen.base.rational"

local derivation = {}

-- The variables: σ = ε TAU and u = ε V; ALPHA; and the field γ_k, whose number is GAMMA + k.
local TAU, V, ALPHA, GAMMA = 1, 2, 3, 2
local HALF = rational(1, 2)

---@class Expansion
---@field ring Ring
---@field top integer the last order wanted
---@field f integer n mod 2
---@field last_field integer
---@field has_cycles boolean true for p_n, and false for the mean number of stable matchings

---@param n integer
---@return Rational[] 0! to n!
local function factorials(n)
  local found = { [0] = rational(1) }
  for k = 1, n do
    found[k] = found[k - 1] * k
  end
  return found
end

--- A polynomial in ε, from its coefficients.
---@param self Expansion
---@param top integer
---@param coefficients table<integer, Polynomial?>
---@return PowerSeries
local function series_of(self, top, coefficients)
  local one = self.ring:term(1)
  return power_series.new(self.ring, top, function(add, order)
    add(coefficients[order], one)
  end)
end

--- σ M_j for each j that matters, two orders further than the result. They have the γ_2 - 1 of step 2 already.
---@param self Expansion
---@param w PowerSeries
---@return PowerSeries[] from 0
local function moments(self, w)
  local ring, top = self.ring, w.top
  local e = power_series.new(ring, top, function(add, k)
    if k >= 2 then
      local sigma_k = ring:term(1, TAU, k)
      add(sigma_k, k <= self.last_field and ring:term(1, GAMMA + k, 1) or nil)
      add(sigma_k, ring:term(rational((k + 1) % 2 - self.f, k) - (k == 2 and 1 or 0)))
    end
  end):exp()
  local factorial, found = factorials(top), {}
  for j = 0, top do
    found[j] = w * e:shifted(TAU, j):scaled(function(j_plus_d)
      return factorial[j_plus_d]
    end)
  end
  return found
end

--- log det(1 + sign H), less log u if the sign is -1.
---@param self Expansion
---@param M PowerSeries[] from 1
---@param sign integer
---@return PowerSeries
local function log_determinant(self, M, sign)
  local top = self.top + (sign < 0 and 1 or 0)
  local zero, one = series_of(self, top, {}), series_of(self, top, { [0] = self.ring:term(1) })
  local last, lower = top // 2, {}
  for i = 0, last do
    lower[i] = {}
    for j = 0, i do
      lower[i][j] = (i == j and one or zero):plus(sign, M[i + j + 1])
    end
  end
  local product = one
  for pivot = last, 1, -1 do
    local row = table.remove(lower)
    product = product * row[pivot]
    for i = 0, pivot - 1 do
      local multiple = row[i]:over(row[pivot])
      for j = 0, i do
        lower[i][j] = lower[i][j] - multiple * row[j]
      end
    end
  end
  return product:log() + (sign < 0 and lower[0][0]:shifted(V, -1) or lower[0][0]:scaled(function()
    return HALF
  end)):log()
end

--- Step 1: S without w² / (2 σ²) and ½ log u.
---@param self Expansion
---@return PowerSeries
local function action(self)
  local w = series_of(self, self.top + 2, { [0] = self.ring:term(1), self.ring:term(-1, V, 1) })
  local sigma_M = moments(self, w)
  local squares = series_of(self, w.top, {}):plus(-HALF, w * w)
  for j = 0, w.top // 2 do
    squares = squares:plus(HALF * (self.has_cycles and j + 1 or 1), sigma_M[j] * sigma_M[j])
  end
  local S = squares:shifted(TAU, -2)
  if not self.has_cycles then
    return S
  end
  local M = {}
  for j = 1, w.top do
    M[j] = sigma_M[j]:shifted(TAU, -1)
  end
  return S:plus(HALF, log_determinant(self, M, -1) + log_determinant(self, M, 1))
end

--- The moments of a Gaussian, from the 0th.
---@param self Expansion
---@param mean Polynomial?
---@param variance Rational
---@param last integer
---@return table<integer, Polynomial?>
local function gaussian_moments(self, mean, variance, last)
  local one = self.ring:term(1)
  return power_series.new(self.ring, last, function(add, m, moment)
    add(m == 0 and one or mean, moment[m - 1] or m == 0 and one or nil)
    add(moment[m - 2], self.ring:term(variance * (m - 1)))
  end)
end

--- Steps 2 and 3: Z, the mean over the fields of the exponential of S without its order 0.
---@param self Expansion
---@param S PowerSeries
---@return PowerSeries
local function field_average(self, S)
  local Z = S:exp():even()
  for k = 2, self.last_field do
    Z = Z:replaced(GAMMA + k, gaussian_moments(self, nil, rational(-1, k), self.top // math.max(k - 2, 1)))
  end
  return Z
end

--- Step 4, for Z: σ^p is ε^p (1 + ε α)^(-p).
---@param self Expansion
---@param Z PowerSeries
---@return PowerSeries
local function at_the_saddle(self, Z)
  local ring, cofactors, binomials = self.ring, {}, {}
  ---@param p integer
  ---@return Polynomial[] the terms of (1 + α)^(-p), from 0
  local function binomials_of(p)
    if not binomials[p] then
      local binomial = rational(1)
      binomials[p] = {}
      for i = 0, self.top do
        binomials[p][i], binomial = ring:term(binomial, ALPHA, i), binomial * (-p - i) / (i + 1)
      end
    end
    return binomials[p]
  end
  return power_series.new(ring, self.top, function(add, order)
    cofactors[order] = Z[order] and ring:split(Z[order], TAU) or {}
    for low = 0, order do
      for p, cofactor in pairs(cofactors[low]) do
        add(cofactor, binomials_of(p)[order - low])
      end
    end
  end)
end

---@param last integer
---@return Rational[] B_0 to that
local function bernoulli_numbers(last)
  local B, factorial = { [0] = rational(1) }, factorials(last + 1)
  for m = 1, last do
    B[m] = rational(0)
    for k = 0, m - 1 do
      B[m] = B[m] - B[k] * factorial[m] / (factorial[k] * factorial[m + 1 - k])
    end
  end
  return B
end

--- Step 4: Φ, whose last sum is Stirling's for N!.
---@param self Expansion
---@return PowerSeries
local function phi(self)
  local ring, one, B = self.ring, self.ring:term(1), bernoulli_numbers(self.top // 2 + 1)
  return power_series.new(ring, self.top, function(add, k)
    if k == 1 then
      add(one, ring:term(1, ALPHA, 1, V, 2))
      add(one, ring:term(-1, ALPHA, 2, V, 1))
    elseif k == 2 then
      add(one, ring:term(HALF, ALPHA, 2, V, 2))
    end
    if k >= 1 then
      add(one, ring:term(rational(k % 2 == 0 and 2 or -2, k + 2), ALPHA, k + 2))
      add(one, ring:term(rational(1, k + 2), V, k + 2))
      add(one, ring:term(rational(1, k), V, k))
    end
    if k % 4 == 2 then
      local twice_j = k // 2 + 1
      add(one, ring:term(B[twice_j] / (twice_j * (twice_j - 1))))
    end
  end)
end

--- Step 5: α is a Gaussian about (2 v + f) / 4. Each order of Φ brings at most three of its powers.
---@param self Expansion
---@param Z PowerSeries in α and v
---@return PowerSeries in v
local function contour_average(self, Z)
  local ring = self.ring
  local mean = power_series.new(ring, 0, function(add)
    add(ring:term(HALF), ring:term(1, V, 1))
    add(ring:term(HALF), ring:term(HALF * self.f))
  end)[0]
  return (Z * phi(self):exp()):replaced(ALPHA, gaussian_moments(self, mean, rational(-1, 4), 3 * self.top))
end

--- Step 6: v^m is D_(ν+m). Gives the share of one of D_ν and D_(ν-1), from what it is in those two.
---@param self Expansion
---@param in_v PowerSeries
---@param of_upper integer
---@param of_lower integer
---@return Rational[] from order 0 at index 1
local function cylinder_share(self, in_v, of_upper, of_lower)
  local nu, x = self.has_cycles and HALF or rational(0), HALF * self.f
  local D, images = { [0] = rational(of_upper), [-1] = rational(of_lower) }, {}
  for m = 0, 3 * self.top do
    D[m + 1] = x * D[m] - (nu + m) * D[m - 1]
  end
  for m = -1, self.has_cycles and -self.top or 0, -1 do -- only the determinant has powers of 1 / u
    D[m - 1] = (x * D[m] - D[m + 1]) / (nu + m)
  end
  for m, share in pairs(D) do
    images[m] = self.ring:term(share)
  end
  local sum, found = in_v:replaced(V, images), {}
  for k = 0, self.top do
    found[k + 1] = sum[k] and sum[k]:rational() or rational(0)
  end
  return found
end

--- The coefficients of D_ν and of D_(ν-1), with a_0 and b_0 at index 1.
---@param of SeriesSubject
---@param f integer n mod 2
---@param count integer of terms
---@return Rational[] a
---@return Rational[] b
function derivation.coefficients(of, f, count)
  -- γ_k first appears at order k - 2, or at 1 for k = 2, and counts only if it appears twice.
  local top, weights = count - 1, { 0, 0, 0 }
  local last_field = top // 2 + 2
  for k = 2, last_field do
    weights[GAMMA + k] = math.max(k - 2, 1)
  end
  local ring = native.polynomial_ring(weights)
  local self = { ring = ring, top = top, f = f, last_field = last_field, has_cycles = of == "solvable" }
  local in_v = contour_average(self, at_the_saddle(self, field_average(self, action(self))))
  return cylinder_share(self, in_v, 1, 0), cylinder_share(self, in_v, 0, 1)
end

return derivation
