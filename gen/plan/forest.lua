-- Plans the forest formula: visits to the sub-cubes of the top few nodes, counting down.
-- In that order at most two thirds of a pair for each set are waiting at any time.
local cycle_type = require "roomgen.model.cycle_type"
local list = require "roomgen.base.list"
local native = require "roomgen.native"
local plan_builder = require "roomgen.plan.builder"
local rational = require "roomgen.base.rational"
local steps = require "roomgen.plan.steps"
local sweep = require "roomgen.plan.sweep"

local forest = {}

---@class Forest
---@field nodes integer
---@field top integer the nodes whose edges are messages
---@field message_values number as stored
---@field constant Constant its rg_forest
---@field space Message

--- The sum of 2 k s over a sub-cube's sets.
---@param self Forest
---@param members integer how many of the top nodes
---@return number
local function work_of_visit(self, members)
  local lower = self.nodes - self.top
  return 2.0 ^ lower * ((2 * members + lower) * (2 * (self.top - members) + lower) - lower) / 2
end

---@param self Forest
---@param builder Builder
---@param members integer a bit for each top node
---@param waiting table<integer, Message> by the sub-cube that will read it, and the node
local function visit(self, builder, members, waiting)
  local edges, inputs, outputs, bits = {}, { self.space }, {}, {}
  for node = 1, self.top do
    local bit = 1 << node - 1
    local key = (members & ~bit) * self.top + node
    waiting[key] = waiting[key] or steps.flat(2.0 ^ (self.nodes - self.top + 1), self.message_values)
    edges[node], bits[self.top + 1 - node] = waiting[key], members & bit ~= 0 and 1 or 0
    table.insert(members & bit ~= 0 and outputs or inputs, waiting[key])
  end
  local row = builder:row(self.top > 0 and "visit " .. table.concat(bits) or "visit")
  row.values = #outputs * 2.0 ^ (self.nodes - self.top + 1)
  row.note = ("the sets with %d of the top nodes"):format(#outputs)
  builder:append {
    op = "visit",
    inputs = inputs,
    outputs = outputs,
    arguments = { self.space, self.constant, members, { messages = edges } },
    work = work_of_visit(self, #outputs),
  }
end

--- An upper estimate of an integer's size in runtime/gmp/forest.c, and of their number.
---@param made Plan
---@param nodes integer
---@param probability Rational
---@return number
local function gmp_bytes(made, nodes, probability)
  local probability_bits = probability:denominator() == rational(1) and 0 or 3.4 * #tostring(probability:denominator())
  local bits = nodes * ((1.5 + probability_bits) * (nodes + 4) + nodes / 2 * math.log(nodes + 1, 2))
  return 2.0 ^ (nodes + 1) * (made.edge_probability and 2 or 1) * 1.25 * (64 + bits / 8)
end

---@param builder Builder
---@param nodes integer
---@param fixed integer
---@param probability Rational
---@return Message
local function add_visits(builder, nodes, fixed, probability)
  local top, message_values, space_values = native.forest_shape(nodes)
  local self = { nodes = nodes, top = top, message_values = message_values, space = steps.flat(1, space_values) }
  self.constant = {
    type = "rg_forest",
    comment = "nodes, top, fixed, and the edge probability",
    fields = { nodes, top, fixed, '"' .. probability:numerator() .. '"', '"' .. probability:denominator() .. '"' },
  }
  builder:append {
    op = "forest_start",
    inputs = {},
    outputs = { self.space },
    arguments = { self.space, self.constant },
    work = 0,
  }
  local waiting = {}
  for members = (1 << top) - 1, 0, -1 do
    visit(self, builder, members, waiting)
  end
  local value = steps.flat(1)
  builder:row("finish").note = "the probability, from the empty set"
  builder:append {
    op = "forest_finish",
    inputs = { self.space },
    outputs = { value },
    arguments = { value, self.space, self.constant },
    work = 0,
  }
  return value
end

--- One result: p_n, or the mean of p(G) when each pair is acquainted with that probability.
---@param n integer
---@param edge_probability? Rational
---@return Plan
function forest.probability(n, edge_probability)
  cycle_type.check_size(n)
  local builder = plan_builder.new(cycle_type.probability_title(n, edge_probability))
  local probability = edge_probability or rational(1)
  local fixed = edge_probability and n > 1 and 0 or n % 2
  builder:row("start").note = ("%d nodes"):format(n - fixed)
  local value = n == 1 and steps.start(builder.sink, 0) or add_visits(builder, n - fixed, fixed, probability)
  builder:result(value, sweep.bound(n, n % 2) * probability:denominator() ^ (n * (n - 1) // 2), n - 2)
  local made = builder:finish()
  made.method, made.people, made.nodes, made.edge_probability = "forest", n, n - fixed, edge_probability
  made.gmp_bytes = gmp_bytes(made, n - fixed, probability)
  made.arguments = list.join(
    { "--prob", tostring(n), "--method", "forest" },
    edge_probability and { "--edge-probability", tostring(edge_probability) } or {}
  )
  return made
end

return forest
