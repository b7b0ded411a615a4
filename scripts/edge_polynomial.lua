-- The chance of a stable matching on a random graph, as a polynomial in the edge probability P.
--   roomgen run scripts/edge_polynomial.lua 4          prints 1 - 1 P^3 + 2 P^4 ...
--   roomgen run scripts/edge_polynomial.lua 4 gp       prints 1 - 1*P^3 + 2*P^4 ..., for PARI/GP
--   roomgen run scripts/edge_polynomial.lua 4 sympy    prints 1 - 1*P**3 + 2*P**4 ..., for SymPy's sympify
local roomgen = require "roomgen"

local n = math.tointeger(tonumber(arg[1] or 4)) or error("give a whole number of people")
local TERMS = { text = "%s %s P^%d", gp = "%s %s*P^%d", sympy = "%s %s*P**%d" }
local term = TERMS[arg[2] or "text"] or error("the syntax is text, gp or sympy")
local degree = n * (n - 1) // 2 -- one factor P or 1 - P for each pair

-- Newton's divided differences, through degree + 1 exact values.
local points, differences = {}, {}
for i = 0, degree do
  points[i] = roomgen.rational(i, degree + 1)
  differences[i] = roomgen.prob(n, { edge_probability = points[i] })
end
for order = 1, degree do
  for i = degree, order, -1 do
    differences[i] = (differences[i] - differences[i - 1]) / (points[i] - points[i - order])
  end
end

-- Multiplying out Newton's form turns them into the coefficients.
local coefficients = differences
for order = degree - 1, 0, -1 do
  for i = order, degree - 1 do
    coefficients[i] = coefficients[i] - points[order] * coefficients[i + 1]
  end
end

local terms = { tostring(coefficients[0]) }
for power = 1, degree do
  local coefficient = coefficients[power]
  if coefficient < 0 or coefficient > 0 then
    local sign = coefficient < 0 and -1 or 1
    terms[#terms + 1] = term:format(sign < 0 and "-" or "+", sign * coefficient, power)
  end
end
print(table.concat(terms, " "))
