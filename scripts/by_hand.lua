-- A cycle type described by hand: six people who all meet, a pair and a cycle of four.
--   roomgen run scripts/by_hand.lua
local roomgen = require "roomgen"

local edges = {}
for a = 1, 6 do
  for b = a + 1, 6 do
    edges[#edges + 1] = { a, b }
  end
end
local everyone = roomgen.network(6, edges)
local graph = roomgen.graph(everyone, { { 1, 2 }, { 3, 4, 5, 6 } })

local plan = roomgen.plan(graph, { order = { 1, 2, 3, 4, 5, 6 } })
print(
  ("%d edges, width %d, %d lines of C"):format(#graph.edges, plan.width, select(2, roomgen.emit(plan):gsub("\n", "")))
)

local value = roomgen.evaluate(plan)
assert(value == roomgen.integral("2,4"))
print(value)
