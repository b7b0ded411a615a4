-- The steps of runtime/interface/elimination.h as data: each one's output shape and multiply-adds.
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

---@class Constant an argument that the kernel defines once, however many steps take it
---@field type string in C
---@field fields? table of a struct: numbers, C text, or other constants
---@field lines? string[][] of an array of structs in C, grouped as they are written
---@field comment? string
---@field count? integer of an array of structs
---@field packed? string their fields, as 32-bit integers

---@class Step
---@field op string
---@field family? string the file of runtime/interface with its kind of steps; one step of a plan says so
---@field out? Message
---@field inputs Message[]
---@field scratch? Message
---@field outputs? Message[] in place of those two; `arguments` then has the messages too
---@field updates? boolean adds to `out`, which exists already
---@field releases Message[] that no later step needs; set when the plan is finished
---@field arguments table what follows the messages in the call
---@field moves? Transition of a frontier
---@field work number

--- Takes a step, and returns its output or an equal message that it has already.
---@alias Sink fun(step: Step): Message

--- Pascal's triangle, each row made when it is first read.
local binomials = setmetatable({ [0] = { [0] = 1.0 } }, {
  __index = function(rows, n)
    local above, row = rows[n - 1], { [0] = 1.0 }
    for k = 1, n do
      row[k] = above[k - 1] + (above[k] or 0)
    end
    rows[n] = row
    return row
  end,
})

---@param n integer
---@param k integer
---@return number
function steps.binomial(n, k)
  return binomials[n][k]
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

--- A message that is just so many numbers.
---@param values number
---@param stored? number if the modular arithmetic needs other room for them
---@return Message
function steps.flat(values, stored)
  local made = message(0, 0, values)
  made.stored = stored or values
  return made
end

--- The messages that come into being with a step.
---@param step Step
---@return Message[]
function steps.created(step)
  return step.outputs or step.updates and {} or { step.out, step.scratch }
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
  local out = message(bulk, bulk, 1.0)
  return sink { op = "start", family = "elimination", out = out, inputs = {}, arguments = {}, work = 0 }
end

--- If an unmarked input keeps its nodes, the rest of the bulk has room for one more degree.
---@param sink Sink
---@param input Message
---@param keeps_nodes boolean
---@param scale? integer
---@return Message
function steps.pull(sink, input, keeps_nodes, scale)
  local terms = input.nodes - input.bulk + 1
  local nodes = keeps_nodes and input.nodes or input.nodes - 1
  local out = message(nodes, input.bulk - 1, input.block * terms)
  local work = out.rows * 2 * terms * terms * input.block
  return sink { op = "pull", out = out, inputs = { input }, arguments = { scale or 1 }, work = work }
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

--- For one row: a matrix of weights, and its product with the input's blocks.
---@param input Message
---@return number
local function walk_work(input)
  return (input.nodes - input.bulk + 1) * (input.bulk - 1) * (input.block + 1)
end

--- For one row: a single weighted sum of the input's blocks.
---@param input Message
---@return number
local function line_work(input)
  return (input.nodes - input.bulk + 1) * input.block
end

---@param sink Sink
---@param input Message
---@param measure Measure
---@param has_partner boolean the lead is next to the block's only variable
---@param scale? integer
---@return Message
function steps.walk(sink, input, measure, has_partner, scale)
  local nodes = input.marked and input.nodes or input.nodes - 1
  local out = message(nodes, input.bulk - 1, has_partner and input.block + 1 or input.block, true)
  return sink {
    op = "walk",
    out = out,
    inputs = { input },
    arguments = { measure.power, measure.fixed, scale or 1 },
    work = out.rows * (walk_work(input) + (has_partner and line_work(input) or 0)),
  }
end

---@param sink Sink
---@param fresh Message
---@param input Message
---@param measure Measure
---@param scale integer
---@return Message
function steps.walk_both(sink, fresh, input, measure, scale)
  local out = message(input.nodes, input.bulk - 1, fresh.block, true)
  return sink {
    op = "walk_both",
    out = out,
    inputs = { fresh, input },
    arguments = { measure.power, measure.fixed, scale },
    work = out.rows * (walk_work(fresh) + line_work(input)),
  }
end

---@param sink Sink
---@param input Message
---@param measure Measure
---@return Message
function steps.close(sink, input, measure)
  local nodes, bulk = input.nodes, input.bulk - 1
  local scratch = input.marked and message(nodes, bulk, input.block, true) or nil
  return sink {
    op = "close",
    out = message(scratch and nodes + 1 or nodes, bulk, input.block),
    scratch = scratch,
    inputs = { input },
    arguments = { measure.power, measure.fixed },
    work = binomials[nodes][bulk] * line_work(input)
      + (scratch and scratch.rows * walk_work(input) + new_rows_work(scratch) or 0),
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
