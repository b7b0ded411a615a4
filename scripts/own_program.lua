-- A path program of your own: the mean of 2^c, where c counts an instance's long odd cycles.
--   roomgen run own_program.lua [N]
-- docs/paths.md derives the rule, here at t = 2.
local roomgen = require "roomgen"

local n, t = math.tointeger(tonumber(arg[1] or 12)), 2

local factorial = roomgen.rational(1)
for person = 2, n do
  factorial = factorial * person
end

---@param fixed_point boolean
---@return Rational
local function signed_sum(fixed_point)
  return roomgen.evaluate(roomgen.paths {
    people = n,
    fixed_point = fixed_point,
    columns = { "A", "B", "B" },
    denominator = (factorial / n) ^ n, -- any multiple of it will do, and a smaller one takes fewer primes
    rule = function(s, k, A, B1, B2)
      local F = k == 0 and 1 or (A.attach - (1 + t) * A.root) / k
      local C = F + (1 + t) * B1.path - (3 + t) * s * B2.path
      if s == 0 then
        return factorial * C
      end
      A.start, B1.start, B2.start = F, C, C / s
    end,
  })
end

-- The first sum counts the instances with a fixed point negatively, and the second only those.
local mean = signed_sum(false) + 2 * signed_sum(true)
print(("%s ≈ %s"):format(mean, mean:decimal(10)))
