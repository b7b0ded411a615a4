-- A heuristic of one's own: always take the vertex with the fewest edges to those that have gone.
--   roomgen orders 4,6 --order scripts/custom_heuristic.lua
--   roomgen run scripts/custom_heuristic.lua 4,6
local roomgen = require "roomgen"

---@param graph Graph
---@return integer[]
local function least_attached(graph)
  local order, gone, attached = {}, {}, {}
  for step = 1, graph.n do
    local best
    for v = 1, graph.n do
      best = not gone[v] and (not best or (attached[v] or 0) < (attached[best] or 0)) and v or best
    end
    order[step], gone[best] = best, true
    for _, w in ipairs(graph.neighbours[best]) do
      attached[w] = (attached[w] or 0) + 1
    end
  end
  return order
end

local type = ... -- there is none when --order loads this file
if type then
  roomgen.register_heuristic("least-attached", least_attached)
  for _, name in ipairs({ "least-attached", "auto", "random" }) do
    local plan = roomgen.plan(type, { order = name })
    print(("%-15s work %-10.0f %s"):format(name, plan.work, roomgen.evaluate(plan)))
  end
end

return least_attached
