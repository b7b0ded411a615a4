-- The steps of runtime/kernel.h as data: each one's output shape and multiply-adds.
-- Sizes are floats, since a plan may be far too big to run.
local native = require "roomgen.native"

local steps = {}

---@class Message
---@field nodes integer
---@field bulk integer the lead included
---@field marked boolean
---@field block number
---@field rows number
---@field values number
---@field stored number values, padding included

---@class Step
---@field op string
---@field out? Message
---@field inputs Message[]
---@field scratch? Message
---@field updates? boolean adds to `out`, which exists already
---@field arguments table what follows the messages in the call
---@field work number

--- Takes a step, and returns its output or an equal message that it has already.
---@alias Sink fun(step: Step): Message

local binomials = { [0] = { [0] = 1.0 } }
for n = 1, native.max_planned_nodes do
  binomials[n] = { [0] = 1.0 }
  for k = 1, n do
    binomials[n][k] = binomials[n - 1][k - 1] + (binomials[n - 1][k] or 0)
  end
end

---@param nodes integer
---@param bulk integer
---@param block number
---@param marked? boolean
---@return Message
local function message(nodes, bulk, block, marked)
  local rows, length = binomials[nodes][bulk], marked and block * bulk or block
  return {
    nodes = nodes,
    bulk = bulk,
    marked = marked or false,
    block = block,
    rows = rows,
    values = rows * length,
    stored = (bulk == 0 and 1 or native.stored_rows(nodes, bulk)) * length,
  }
end

---@param input Message
---@return number
local function new_rows_work(input)
  return binomials[input.nodes][input.bulk - 1] * (input.nodes - input.bulk + 1) * input.block
end

--- The constant 1, with that many variables in its bulk.
---@param sink Sink
---@param bulk integer
---@return Message
function steps.start(sink, bulk)
  return sink { op = "start", out = message(bulk, bulk, 1.0), inputs = {}, arguments = {}, work = 0 }
end

--- If an unmarked input keeps its nodes, the rest of the bulk has room for one more degree.
---@param sink Sink
---@param input Message
---@param keeps_nodes boolean
---@return Message
function steps.pull(sink, input, keeps_nodes)
  local terms = input.nodes - input.bulk + 1
  local nodes = keeps_nodes and input.nodes or input.nodes - 1
  local out = message(nodes, input.bulk - 1, input.block * terms)
  local work = out.rows * terms * terms * (input.block + 1)
  return sink { op = "pull", out = out, inputs = { input }, arguments = {}, work = work }
end

---@param sink Sink
---@param input Message
---@return Message
function steps.extend(sink, input)
  local out = message(input.nodes + 1, input.bulk, input.block)
  local work = new_rows_work(input)
  return sink { op = "extend", out = out, inputs = { input }, arguments = {}, work = work }
end

---@class Measure x^power (1 - x)^fixed
---@field power integer
---@field fixed integer

---@class WalkOptions
---@field partner? boolean the lead is next to the block's only variable
---@field scale? integer
---@field onto? Message add to this

---@param sink Sink
---@param input Message
---@param measure Measure
---@param options WalkOptions
---@return Message
function steps.walk(sink, input, measure, options)
  local terms, bulk, block = input.nodes - input.bulk + 1, input.bulk - 1, input.block
  local nodes = input.marked and input.nodes or input.nodes - 1
  local out = options.onto or message(nodes, bulk, options.partner and block + 1 or block, true)
  local mode = options.partner and "RG_PARTNER" or options.onto and "RG_ADD" or "RG_PLAIN"
  return sink {
    op = "walk",
    out = out,
    inputs = { input },
    updates = options.onto ~= nil,
    arguments = { measure.power, measure.fixed, mode, options.scale or 1 },
    work = out.rows * terms * (bulk * (block + 1) + (options.partner and block or 0)),
  }
end

---@param sink Sink
---@param input Message
---@param measure Measure
---@return Message
function steps.close(sink, input, measure)
  local terms, bulk, block = input.nodes - input.bulk + 1, input.bulk - 1, input.block
  local scratch = message(input.nodes, bulk, block, true)
  return sink {
    op = "close",
    out = message(input.nodes + 1, bulk, block),
    scratch = scratch,
    inputs = { input },
    arguments = { measure.power, measure.fixed },
    work = scratch.rows * terms * (bulk * (block + 1) + block) + new_rows_work(scratch),
  }
end

---@param sink Sink
---@param input Message
---@param measure Measure
---@param size integer of the variable's axis
---@param stride number
---@param moments integer
---@return Message
function steps.integrate(sink, input, measure, size, stride, moments)
  local out = message(input.nodes, input.bulk, input.block / size * moments)
  return sink {
    op = "integrate",
    out = out,
    inputs = { input },
    arguments = { measure.power, measure.fixed, size, stride },
    work = out.values * size,
  }
end

---@param sink Sink
---@param input Message
---@param moments integer that the input has
---@param size integer of the neighbour's axis
---@param stride number
---@return Message
function steps.absorb(sink, input, moments, size, stride)
  local block = input.block / moments / size * (moments - 1) * (size + 1)
  local out = message(input.nodes, input.bulk, block)
  local arguments = { moments, size, stride }
  return sink { op = "absorb", out = out, inputs = { input }, arguments = arguments, work = out.values }
end

---@param sink Sink
---@param left Message
---@param right Message
---@param block number of the product
---@param axes number[][][] for both factors: each axis's size and stride, innermost first
---@return Message
function steps.product(sink, left, right, block, axes)
  return sink {
    op = "product",
    out = message(0, 0, block),
    inputs = { left, right },
    arguments = axes,
    work = left.block * right.block,
  }
end

---@param sink Sink
---@param out Message
---@param input Message
---@return Message
function steps.add_shifted(sink, out, input)
  return sink {
    op = "add_shifted",
    out = out,
    inputs = { input },
    updates = true,
    arguments = {},
    work = input.values,
  }
end

return steps
