-- What an order costs, without making its plan.
local elimination = require "roomgen.plan.elimination"
local list = require "roomgen.base.list"

local cost = { BYTES_A_MOVE = 100 } -- of a frontier: in Lua, as C text, and compiled

---@class Cost of an order so far
---@field state State
---@field work number multiply-adds a prime
---@field memory number the most values held at once
---@field held number
---@field moves number in the tables of a frontier
---@field is_estimate boolean its states were too many to list

---@param tally Cost
---@return Sink
local function counting(tally)
  return function(step)
    local out = step.out
    local held = tally.held + out.stored
    tally.work = tally.work + step.work
    tally.memory = math.max(tally.memory, held + (step.scratch and step.scratch.stored or 0))
    if step.moves then
      tally.moves, tally.is_estimate = tally.state.atlas.listed, tally.is_estimate or not step.moves.packed
    end
    for _, input in ipairs(step.inputs) do
      held = held - input.stored
    end
    tally.held = math.max(held, out.stored) -- huge sizes round, and may have overflowed
    return out
  end
end

---@param graph Graph
---@return table plan/elimination.lua, or its like
local function eliminator(graph)
  return graph.eliminator or elimination
end

---@param graph Graph
---@param before Cost
---@return Cost
local function copy(graph, before)
  local state, moves, is_estimate = eliminator(graph).copy(before.state), before.moves, before.is_estimate
  local work, memory, held = before.work, before.memory, before.held
  return { work = work, memory = memory, held = held, moves = moves, is_estimate = is_estimate, state = state }
end

---@param graph Graph
---@return Cost
function cost.start(graph)
  local tally = { work = 0, memory = 0, held = 0, moves = 0, is_estimate = false }
  tally.state = eliminator(graph).start(counting(tally), graph)
  return tally
end

---@param graph Graph
---@param before Cost
---@param x integer
---@param following? integer
---@return Cost
function cost.after(graph, before, x, following)
  local tally = copy(graph, before)
  eliminator(graph).eliminate(counting(tally), graph, tally.state, x, following)
  return tally
end

--- The order without its fixed points.
---@param graph Graph
---@param order integer[]
---@return integer[]
function cost.variables_of(graph, order)
  return list.filter(order, function(v)
    return not graph.fixed[v]
  end)
end

--- All but the final product of the components, which is the same for every order.
---@param graph Graph
---@param order integer[]
---@param before? Cost of what has gone already
---@param is_hopeless? fun(tally: Cost): boolean to stop early
---@return Cost
function cost.of_order(graph, order, before, is_hopeless)
  local tally, variables = before and copy(graph, before) or cost.start(graph), cost.variables_of(graph, order)
  local sink, eliminate = counting(tally), eliminator(graph).eliminate
  for index, x in ipairs(variables) do
    eliminate(sink, graph, tally.state, x, variables[index + 1])
    if is_hopeless and is_hopeless(tally) then
      break
    end
  end
  return tally
end

---@alias Aim "work"|"memory"

---@param a Cost|Plan
---@param b Cost|Plan
---@param aim? Aim
---@return boolean
function cost.is_lower(a, b, aim)
  local first, second = "work", "memory"
  if aim == "memory" then
    first, second = second, first
  end
  return a[first] < b[first] or a[first] == b[first] and a[second] < b[second]
end

--- The first of the cheapest.
---@param graph Graph
---@param orders integer[][]
---@param aim? Aim
---@return integer[] order
---@return Cost
function cost.cheapest(graph, orders, aim)
  local best, lowest
  local seen = {}
  for _, order in ipairs(orders) do
    local key = table.concat(order, " ")
    local tally = not seen[key]
      and cost.of_order(graph, order, nil, function(so_far)
        return so_far.work == math.huge or lowest and cost.is_lower(lowest, so_far, aim)
      end)
    if tally and (not best or cost.is_lower(tally, lowest, aim)) then
      best, lowest = order, tally
    end
    seen[key] = true
  end
  return best, lowest
end

return cost
