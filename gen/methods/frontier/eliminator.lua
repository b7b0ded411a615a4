-- Turns "eliminate x" into steps that sum over all permutations of a graph at once. It has the
-- interface of plan/elimination.lua, so the same searches cost its orders.
--
-- Where the states are too many to list, it goes on with upper estimates. Such a plan cannot run,
-- but it can still say what it would need.
local list = require "roomgen.base.list"
local pieces = require "roomgen.plan.pieces"
local states = require "roomgen.methods.frontier.states"
local steps = require "roomgen.plan.steps"

local eliminator = { model = require "roomgen.methods.frontier.cost_model" }

local MAX_VALUES = 2 ^ 34 -- of a message whose states are worth listing

---@class Front: Piece its axes are the slots, innermost first
---@field sizes integer[] by slot
---@field states StateSet
---@field block number of one state

---@param sizes integer[]
---@return number[] strides by slot, and last the whole block
local function strides_of(sizes)
  local strides = { 1.0 }
  for slot, size in ipairs(sizes) do
    strides[slot + 1] = strides[slot] * size
  end
  return strides
end

--- Lists a transition if that is affordable, and otherwise estimates it.
---@param inputs StateSet[]
---@param slots integer afterwards
---@param block number afterwards
---@param moves_a_state number for an estimate
---@param listed fun(): Transition?
---@return Transition
local function transition(inputs, slots, block, moves_a_state, listed)
  local count = inputs[1].count * (inputs[2] and inputs[2].count or 1)
  local is_affordable = inputs[1].id and inputs[#inputs].id and slots <= states.MAX_SLOTS
  return is_affordable and inputs[1].count * block <= MAX_VALUES and listed()
    or states.estimate(slots, moves_a_state * count)
end

---@param sink Sink
---@param atlas Atlas
---@param left Front
---@param right Front
---@return Front
local function join(sink, atlas, left, right)
  local product, slot_of = { axes = list.join(left.axes), sizes = list.join(left.sizes) }, list.positions(left.axes)
  local places = {}
  for index, v in ipairs(right.axes) do
    local slot = slot_of[v] or #product.axes + 1
    product.axes[slot], product.sizes[slot] = v, (product.sizes[slot] or 1) + right.sizes[index] - 1
    places[index] = slot - 1
  end
  local strides, left_axes, right_axes = strides_of(product.sizes), {}, {}
  for slot, size in ipairs(left.sizes) do
    left_axes[slot] = { size, strides[slot] }
  end
  for index, size in ipairs(right.sizes) do
    right_axes[index] = { size, strides[places[index] + 1] }
  end
  product.block = strides[#strides]
  local moves = transition({ left.states, right.states }, #product.axes, product.block, 0.5, function()
    return atlas:join(left.states, right.states, places)
  end)
  product.states = moves.to
  product.message = sink {
    op = "join",
    out = steps.flat(moves.to.count * product.block),
    scratch = steps.flat(1, 2 * (product.block + left.block + right.block)),
    inputs = { left.message, right.message },
    arguments = { moves, moves.count, left_axes, right_axes },
    work = moves.count * left.block * right.block,
    moves = moves,
  }
  return product
end

---@param sink Sink
---@param atlas Atlas
---@param fronts Front[] smallest first
---@return Front
local function product_of(sink, atlas, fronts)
  local product = fronts[1] or { axes = {}, sizes = {}, states = atlas.empty, block = 1.0 }
  for index = 2, #fronts do
    product = join(sink, atlas, product, fronts[index])
  end
  return product
end

--- Moves x to the top slot as its moments, and makes room for its edges on the other axes.
---@param sink Sink
---@param atlas Atlas
---@param front Front
---@param x integer
---@param neighbours integer[]
---@return Front without x among its axes
---@return number[] strides
local function take_moments(sink, atlas, front, x, neighbours)
  local is_neighbour, old_slot, seen = list.positions(neighbours), list.positions(front.axes), { [x] = true }
  local after = { axes = {}, sizes = {} }
  for _, v in ipairs(list.join(front.axes, neighbours)) do
    if not seen[v] then
      table.insert(after.axes, v)
      table.insert(after.sizes, (front.sizes[old_slot[v]] or 1) + (is_neighbour[v] and 1 or 0))
    end
    seen[v] = true
  end
  local strides, new_slot, top, places, axes = strides_of(after.sizes), list.positions(after.axes), #after.axes, {}, {}
  for slot, v in ipairs(front.axes) do
    places[slot] = v == x and top or new_slot[v] - 1
    axes[#axes + 1] = v ~= x and { front.sizes[slot], strides[new_slot[v]] } or nil
  end
  after.block = strides[top + 1]
  local moments, size = #neighbours + 1, front.sizes[old_slot[x]] or 1
  local moves = transition({ front.states }, top + math.min(#neighbours, 1), moments * after.block, 1.3, function()
    return atlas:moments(front.states, places, top, #neighbours > 0)
  end)
  after.states = moves.to
  after.message = sink {
    op = "moments",
    family = "frontier",
    out = steps.flat(moves.to.count * moments * after.block),
    inputs = { front.message },
    arguments = list.join(
      { not front.message and 0 or nil },
      { moves, moves.count, size, strides_of(front.sizes)[old_slot[x] or 1], moments, axes }
    ),
    work = moves.count * front.block * moments,
    moves = moves,
  }
  return after, strides
end

---@class FrontierState
---@field left table<integer, boolean>
---@field pieces Pieces
---@field newest? Front
---@field atlas Atlas which its copies share

---@param _ Sink
---@param graph Graph
---@return FrontierState
function eliminator.start(_, graph)
  local state = { left = {}, pieces = pieces.new(), atlas = states.atlas(graph.atlas.allowance, graph.atlas) }
  for v = 1, graph.n do
    state.left[v] = true
  end
  return state
end

---@param state FrontierState
---@return FrontierState
function eliminator.copy(state)
  return { left = list.with(state.left, {}), pieces = pieces.copy(state.pieces), atlas = state.atlas }
end

--- Changes the state.
---@param sink Sink
---@param graph Graph
---@param state FrontierState
---@param x integer
function eliminator.eliminate(sink, graph, state, x)
  local atlas, bucket, least = state.atlas, pieces.take(state.pieces, x)
  local front = product_of(sink, atlas, bucket)
  local touched, old, new = list.positions(front.axes), {}, {}
  state.left[x] = nil
  for _, y in ipairs(graph.neighbours[x]) do -- new vertices multiply the states, so they come last
    if state.left[y] then
      table.insert(touched[y] and old or new, y)
    end
  end
  local neighbours = list.join(old, new)
  local after, strides = take_moments(sink, atlas, front, x, neighbours)
  local top, slot_of = #after.axes, list.positions(after.axes)
  for index, y in ipairs(neighbours) do
    local moments, from = #neighbours - index + 1, after.states
    local moves = transition({ from }, top + (moments > 1 and 1 or 0), moments * after.block, 1.6, function()
      return atlas:edge(from, top, slot_of[y] - 1, moments == 1)
    end)
    after.states = moves.to
    after.message = sink {
      op = "edge",
      out = steps.flat(moves.to.count * moments * after.block),
      inputs = { after.message },
      arguments = { moves, moves.count, moments + 1, strides[slot_of[y]] },
      work = moves.count * moments * after.block,
      moves = moves,
    }
  end
  after.least, state.newest = least, after
  pieces.put(state.pieces, after)
end

--- p(G), once no vertex is left.
---@param sink Sink
---@param state FrontierState
---@return Message
function eliminator.finish(sink, state)
  return product_of(sink, state.atlas, state.pieces.closed).message
end

---@param graph Graph
---@param ceiling number of work
---@return integer[]?
function eliminator.least_work(graph, ceiling)
  return require("roomgen.methods.frontier.least_work").order(graph, ceiling)
end

return eliminator
