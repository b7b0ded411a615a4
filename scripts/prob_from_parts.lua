-- p_n put together from its parts.
--   roomgen run scripts/prob_from_parts.lua 10
local roomgen = require "roomgen"

local n = ... or 10
local p = roomgen.rational(0)
for _, type in ipairs(roomgen.types(n, "direct")) do
  local term = type:sign() * type:count() * roomgen.integral(type)
  print(("%-14s %s"):format(type, term:decimal(12)))
  p = p + term
end
assert(p == roomgen.prob(n))
print(p)
