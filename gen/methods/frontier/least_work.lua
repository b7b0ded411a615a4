-- The order of least work for p(G), by dynamic programming over the connected sets of vertices.
-- What a piece costs does not depend on the other pieces, so each is worked out once.
local eliminator = require "roomgen.methods.frontier.eliminator"
local list = require "roomgen.base.list"
local pieces = require "roomgen.plan.pieces"
local progress = require "roomgen.base.progress"

local least_work = {}

---@class Way the cheapest to a piece
---@field work number of all its vertices
---@field last integer
---@field parts Way[] that the last vertex joins
---@field front Front

---@param set integer a bit for each vertex
---@param around table<integer, integer> the neighbours of each bit
---@return integer the component of its lowest vertex
local function first_component(set, around)
  local component, waiting = 0, set & -set
  while waiting ~= 0 do
    local bit = waiting & -waiting
    component = component | bit
    waiting = (waiting | around[bit] & set) & ~component
  end
  return component
end

---@param set integer
---@param around table<integer, integer>
---@param ways table<integer, Way>
---@return {parts: Way[], work: number}? none if a component has no way
local function split(set, around, ways)
  local parts, work = {}, 0
  while set ~= 0 do
    local component = first_component(set, around)
    if not ways[component] then
      return nil
    end
    parts[#parts + 1], work, set = ways[component], work + ways[component].work, set & ~component
  end
  return { parts = parts, work = work }
end

--- Eliminates the last vertex of a set, and lists no more states once the work has reached `limit`.
---@param graph Graph
---@param set integer
---@param way Way without its front and that vertex's work, which it gets
---@param limit number
---@return boolean is_cheaper
local function complete(graph, set, way, limit)
  local state, is_listed = eliminator.start(nil, graph), true
  for v = 1, graph.n do
    state.left[v] = set >> v - 1 & 1 == 0 or nil
  end
  for _, part in ipairs(way.parts) do
    pieces.put(state.pieces, part.front)
  end
  eliminator.eliminate(function(step)
    way.work, is_listed = way.work + step.work, is_listed and step.moves.packed ~= nil
    state.atlas.moves_left = way.work < limit and state.atlas.moves_left or 0
    return step.out
  end, graph, state, way.last)
  way.front = state.newest
  return is_listed and way.work < limit
end

---@param way Way|{parts: Way[]}
---@return integer[]
local function order_of(way)
  return list.join(list.join(table.unpack(list.map(way.parts, order_of))), { way.last })
end

---@param graph Graph
---@param ceiling number the work of a known order
---@return integer[]? none if no order is cheaper
function least_work.order(graph, ceiling)
  local around, ways, all = {}, {}, (1 << graph.n) - 1
  for v, neighbours in ipairs(graph.neighbours) do
    around[1 << v - 1] = 0
    for _, w in ipairs(neighbours) do
      around[1 << v - 1] = around[1 << v - 1] | 1 << w - 1
    end
  end
  local bar <close> = progress.new("the optimal order")
  for set = 1, all do
    bar:update(set / all)
    local tries = {}
    for v = 1, first_component(set, around) == set and graph.n or 0 do
      local way = set >> v - 1 & 1 == 1 and split(set ~ 1 << v - 1, around, ways)
      if way then
        tries[#tries + 1], way.last = way, v
      end
    end
    table.sort(tries, function(a, b)
      return a.work < b.work or a.work == b.work and a.last < b.last
    end)
    for _, way in ipairs(tries) do
      local limit = ways[set] and ways[set].work or ceiling
      ways[set] = way.work < limit and complete(graph, set, way, limit) and way or ways[set]
    end
  end
  local whole = split(all, around, ways)
  return whole and whole.work < ceiling and order_of(whole) or nil
end

return least_work
