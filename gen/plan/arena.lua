-- Gives every message of a plan its place in one arena.
--
-- The arena fills from both ends, and a step's output goes to the end that its largest input is
-- not at. A chain of messages then needs exactly the largest sum of two neighbours. Steps
-- with a list of outputs keep to one end, where messages of equal size leave no gaps.
local steps_module = require "roomgen.plan.steps"

local arena = {}

local ALIGNMENT = 16 -- values in a cache line

---@param side Message[] sorted by `depth`, the distance from that end
---@return number
local function extent(side)
  return #side > 0 and side[#side].depth + side[#side].span or 0
end

--- The first gap that is large enough.
---@param side Message[]
---@param message Message
---@return integer position
---@return number depth
local function first_gap(side, message)
  local depth = 0
  for position, other in ipairs(side) do
    if other.depth - depth >= message.span then
      return position, depth
    end
    depth = other.depth + other.span
  end
  return #side + 1, depth
end

---@param side Message[]
---@param message Message
local function remove(side, message)
  local low, high = 1, #side
  while low < high do
    local middle = (low + high) // 2
    if side[middle].depth < message.depth then
      low = middle + 1
    else
      high = middle
    end
  end
  while side[low] ~= message do -- sizes beyond a float's digits can make depths equal
    low = low % #side + 1
  end
  table.remove(side, low)
end

---@param step Step
---@return integer
local function side_for(step)
  local largest = step.inputs[1]
  for _, input in ipairs(step.inputs) do
    largest = input.stored > largest.stored and input or largest
  end
  return largest and not step.outputs and 3 - largest.side or 1
end

--- Sets each message's `offset`.
---@param steps Step[] with their `releases`
---@param messages Message[]
---@return number size of the arena, in values
---@return number held the most values alive at once
function arena.lay_out(steps, messages)
  local sides, size, held, most_held = { {}, {} }, 0, 0, 0
  for _, step in ipairs(steps) do
    for _, message in ipairs(steps_module.created(step)) do
      message.side = side_for(step)
      message.span = message.stored + -message.stored % ALIGNMENT
      local position, depth = first_gap(sides[message.side], message)
      message.depth = depth
      table.insert(sides[message.side], position, message)
      held = held + message.stored
    end
    size = math.max(size, extent(sides[1]) + extent(sides[2]))
    most_held = math.max(most_held, held)
    for _, message in ipairs(step.releases) do
      remove(sides[message.side], message)
      held = held - message.stored
    end
  end
  for _, message in ipairs(messages) do
    message.offset = message.side == 1 and message.depth or size - message.depth - message.span
  end
  return size, most_held
end

return arena
