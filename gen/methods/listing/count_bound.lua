-- A quick proof that a network has too many permutations to list.
--
-- Cut it in two, take a permutation of each part, and pair off fixed points that are neighbours across
-- the cut. Each choice gives another permutation of the whole, so the parts' counts multiply.
local list = require "roomgen.base.list"
local network = require "roomgen.model.network"
local permutations = require "roomgen.model.permutations"

local count_bound = {}

local MOVES_A_PART = 1e6

---@param graph Network
---@param first integer
---@param last integer
---@param enough number
---@return integer no more than the permutations of those vertices
local function count_some(graph, first, last, enough)
  local count = 0
  permutations.each(network.induced(graph, list.range(first, last)), function()
    count = count + 1
    return count > enough
  end, MOVES_A_PART)
  return math.max(count, 1)
end

--- False proves nothing.
---@param graph Network numbered breadth first
---@param limit integer
---@return boolean
function count_bound.exceeds(graph, limit)
  for _, cut in ipairs { graph.n // 2, graph.n // 4 } do
    local few = count_some(graph, 1, cut, math.sqrt(limit))
    if few > 1 and few * count_some(graph, cut + 1, graph.n, limit / few) > limit then
      return true
    end
  end
  return false
end

return count_bound
