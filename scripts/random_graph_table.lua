-- Prints docs/results/random-graphs.tsv: the chance of a stable matching against the edge probability.
local roomgen = require "roomgen"

local SIZES, STEPS = { 4, 7, 8, 12, 13, 16, 19, 20 }, 20

print("n\tedge_probability\tfraction\tdecimal")
for _, n in ipairs(SIZES) do
  for step = 0, STEPS do
    local edge_probability = roomgen.rational(step, STEPS)
    local value = roomgen.prob(n, { edge_probability = edge_probability })
    print(n .. "\t" .. edge_probability:decimal(3) .. "\t" .. value .. "\t" .. value:decimal())
  end
end
