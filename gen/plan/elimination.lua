-- Turns "integrate x out" into steps. Plans and the search for orders both go through here, so
-- what a search minimises is what runs.
--
-- A dense graph has one message, whose bulk is the variables next to all that have gone. A sparse
-- graph has one message, without a bulk, for each connected piece that has gone.
local block = require "roomgen.plan.block"
local list = require "roomgen.base.list"
local pieces = require "roomgen.plan.pieces"
local steps = require "roomgen.plan.steps"

local elimination = {}

---@class State
---@field left table<integer, boolean> the variables not yet integrated
---@field newest? Factor in a dense graph, the only one
---@field pieces? Pieces of a sparse graph
---@field bulk integer[] without the lead
---@field lead? integer

---@param sink Sink
---@param bulk integer
---@return Factor
local function constant_one(sink, bulk)
  return { message = steps.start(sink, bulk), axes = {}, sizes = {} }
end

---@param sink Sink
---@param graph Graph
---@return State
function elimination.start(sink, graph)
  local state = { left = {}, pieces = not graph.symmetric and pieces.new() or nil, bulk = {} }
  for _, v in ipairs(graph.variables) do
    state.left[v] = true
  end
  if graph.symmetric then
    state.bulk, state.newest = graph.variables, constant_one(sink, #graph.variables)
  end
  return state
end

---@param sink Sink
---@param factor Factor
---@param variable integer
---@param keeps_nodes boolean
---@return Factor
local function pull(sink, factor, variable, keeps_nodes)
  local input = factor.message
  local pulled = steps.pull(sink, input, keeps_nodes)
  return block.resized(factor, pulled, variable, input.nodes - input.bulk + 1)
end

--- The variables that leave the bulk when x goes, because they are not next to it.
---@param graph Graph
---@param state State
---@param x integer
---@return integer[]
function elimination.leaving(graph, state, x)
  local adjacent = graph.adjacent[x]
  return list.filter(state.bulk, function(v)
    return v ~= x and not adjacent[v]
  end)
end

---@param sink Sink
---@param graph Graph
---@param state State
---@param x integer
---@param measure Measure
---@param following? integer
---@return Factor factor
---@return integer[] bulk
---@return integer? lead
local function eliminate_dense(sink, graph, state, x, measure, following)
  local adjacent, factor, lead = graph.adjacent[x], state.newest, state.lead
  local in_bulk = list.positions(state.bulk)
  local leaving = elimination.leaving(graph, state, x)
  local bulk = list.filter(state.bulk, function(v)
    return adjacent[v]
  end)
  local partners = list.filter(graph.links[x], function(v)
    return state.left[v] and not in_bulk[v]
  end)
  if lead and lead ~= x then
    factor, lead = pull(sink, factor, lead, true), nil
  end

  local walks = (lead and #leaving == 1 or in_bulk[x] and #leaving >= 1)
  if walks and #partners == 1 then
    local others_are_constant = #leaving == 1 or factor.message.nodes == factor.message.bulk
    walks = others_are_constant and factor.message.block == (factor.sizes[partners[1]] or 1)
  end
  if walks and #partners <= 1 then
    local new_lead = table.remove(leaving, list.positions(leaving)[following] or 1)
    for _, v in ipairs(leaving) do
      factor = pull(sink, factor, v, false)
    end
    local y = partners[1]
    local walked = steps.walk(sink, factor.message, measure, y ~= nil)
    return block.resized(factor, walked, y, y and (factor.sizes[y] or 1) + 1 or 1), bulk, new_lead
  elseif lead and #leaving == 0 and #partners == 0 and #bulk > 0 then
    return block.resized(factor, steps.close(sink, factor.message, measure), x, 1), bulk
  end

  if lead then
    factor = pull(sink, factor, x, true)
  elseif in_bulk[x] then
    table.insert(leaving, x)
  end
  for index, v in ipairs(leaving) do
    factor = pull(sink, factor, v, index == #leaving)
  end
  if #leaving == 0 and #bulk > 0 then
    factor = block.resized(factor, steps.extend(sink, factor.message), x, 1)
  end
  return block.integrate(sink, factor, x, measure, partners), bulk
end

---@param sink Sink
---@param factors Factor[] smallest first
---@return Factor
local function product_of(sink, factors)
  local product = factors[1] or constant_one(sink, 0)
  for index = 2, #factors do
    product = block.multiply(sink, factors[index], product)
  end
  return product
end

---@param state State
---@return State
function elimination.copy(state)
  return list.with(state, { left = list.with(state.left, {}), pieces = state.pieces and pieces.copy(state.pieces) })
end

--- Changes the state.
---@param sink Sink
---@param graph Graph
---@param state State
---@param x integer a variable that is left
---@param following? integer the variable that will go next, which had best be the lead
function elimination.eliminate(sink, graph, state, x, following)
  local measure = { power = graph.power[x], fixed = graph.fixed_neighbours[x] }
  state.left[x] = nil
  if graph.symmetric then
    state.newest, state.bulk, state.lead = eliminate_dense(sink, graph, state, x, measure, following)
    return
  end
  local bucket, least = pieces.take(state.pieces, x)
  local neighbours = list.filter(graph.links[x], function(v)
    return state.left[v]
  end)
  state.newest = block.integrate(sink, product_of(sink, bucket), x, measure, neighbours)
  state.newest.least = least
  pieces.put(state.pieces, state.newest)
end

--- The integral, once no variable is left.
---@param sink Sink
---@param state State
---@return Message
function elimination.finish(sink, state)
  return (state.pieces and product_of(sink, pieces.sorted(state.pieces.closed)) or state.newest).message
end

return elimination
