-- Plans path programs: visits to the sub-cubes of the top few nodes, counting down.
-- In that order at most two thirds of a value for each set and column are waiting at any time.
local columns = require "roomgen.plan.columns"
local form = require "roomgen.model.paths.form"
local list = require "roomgen.base.list"
local native = require "roomgen.native"
local plan_builder = require "roomgen.plan.builder"
local rational = require "roomgen.base.rational"
local steps = require "roomgen.plan.steps"

local forest = {}

local LEAST_NODES = 2 -- the runtime's; spare nodes change no polynomial
local USUAL_MOST_TOP = 10

---@class Forest one program's visits
---@field nodes integer
---@field top integer the nodes whose edges are messages
---@field table ProgramTable
---@field message_values number as stored
---@field constant Constant its rg_forest
---@field space Message
---@field work number[] of a visit, by how many of the top nodes are members

---@param self Forest
---@param s integer
---@return string
local function word_of(self, s)
  local letters = self.table.letters[s] or {}
  return table.concat(list.map(list.range(1, self.table.columns), function(column)
    return letters[column] or "."
  end))
end

---@param self Forest
---@param program Program
---@return Constant
local function constant_of(self, program)
  local words, lines, count = {}, {}, 0
  for s = self.nodes, 0, -1 do
    local terms = list.map(self.table.terms[s] or {}, function(term)
      local name = form.ENDS[term.which]
      local which = name and "RG_" .. name:upper() or "RG_COEFFICIENT + " .. term.which - form.COEFFICIENT
      return { s, term.to - 1, math.max(term.from - 1, 0), which, '"' .. term.weight .. '"' }
    end)
    words[#words + 1], lines[#lines + 1], count = s > 0 and word_of(self, s) or nil, terms[1] and terms, count + #terms
  end
  return {
    type = "rg_forest",
    comment = "nodes, top, columns, fixed, the edge probability, what is left, and the terms",
    fields = {
      self.nodes,
      self.top,
      self.table.columns,
      program.fixed,
      '"' .. tostring(program.edge_probability or 1) .. '"',
      '"' .. table.concat(words, " ") .. '"',
      count,
      count > 0 and { type = "rg_term", comment = "s, to, from, end, weight", lines = lines } or 0,
    },
  }
end

--- A set counts k s for each column whose passes are kept or added up.
---@param self Forest
---@return number[]
local function work_by_members(self)
  local lower, of_set, work = self.nodes - self.top, { [0] = 0 }, {}
  for s = 1, self.nodes do
    local word, passes = word_of(self, s), {}
    for column in word:gmatch("()%u") do
      passes[column] = true
    end
    for _, term in ipairs(self.table.terms[s] or {}) do
      passes[term.from] = passes[term.from] or form.ENDS[term.which] == "attach" or nil
    end
    of_set[s] = #list.sorted_keys(passes) * s * (self.nodes - s)
  end
  for members = 0, self.top do
    work[members] = 0
    for others = 0, lower do
      work[members] = work[members] + steps.binomial(lower, others) * of_set[members + others]
    end
  end
  return work
end

---@param self Forest
---@param builder Builder
---@param members integer a bit for each top node
---@param waiting table<integer, Message> by the sub-cube that will read it, and the node
local function visit(self, builder, members, waiting)
  local edges, inputs, outputs, bits = {}, { self.space }, {}, {}
  local values = 2.0 ^ (self.nodes - self.top) * self.table.columns
  for node = 1, self.top do
    local bit = 1 << node - 1
    local key = (members & ~bit) * self.top + node
    waiting[key] = waiting[key] or steps.flat(values, self.message_values)
    edges[node], bits[self.top + 1 - node] = waiting[key], members & bit ~= 0 and 1 or 0
    table.insert(members & bit ~= 0 and outputs or inputs, waiting[key])
  end
  local row = builder:row(self.top > 0 and "visit " .. table.concat(bits) or "visit")
  row.values, row.note = #outputs * values, ("the sets with %d of the top nodes"):format(#outputs)
  builder:append {
    op = "visit",
    inputs = inputs,
    outputs = outputs,
    arguments = { self.space, self.constant, members, { messages = edges } },
    work = self.work[#outputs],
  }
end

--- An upper estimate of an integer's size in runtime/gmp/forest.c, and of their number.
---@param self Forest
---@param probability? Rational
---@return number
local function gmp_bytes(self, probability)
  local nodes = self.nodes
  local probability_bits = probability and 3.4 * #tostring(probability:denominator()) or 0
  local bits = nodes * ((1.5 + probability_bits) * (nodes + 4) + nodes / 2 * math.log(nodes + 1, 2))
  for s = 1, #self.table.letters do
    local scale, largest = rational(1), 0
    for _, term in ipairs(self.table.terms[s]) do
      scale, largest = scale:lcm(term.weight:denominator()), math.max(largest, #tostring(term.weight))
    end
    bits = bits + 3.4 * math.max(0, #tostring(scale) + largest - 12) -- short weights are within the above
  end
  return 2.0 ^ nodes * self.table.columns * (probability and 2 or 1) * 1.25 * (64 + bits / 8)
end

---@param builder Builder
---@param program Program
---@return Forest
local function add_visits(builder, program)
  local self = { nodes = math.max(program.nodes, LEAST_NODES), table = columns.packed(program) }
  local most_top = select(3, native.forest_shape(self.nodes, self.table.columns, 0))
  self.top = math.min(2 * most_top // 3, USUAL_MOST_TOP)
  local message_values, space_values = native.forest_shape(self.nodes, self.table.columns, self.top)
  self.message_values, self.space = message_values, steps.flat(1, space_values)
  self.constant, self.work = constant_of(self, program), work_by_members(self)
  local plural = self.table.columns > 1 and "s" or ""
  builder:row("start").note = ("%d nodes and %d column%s"):format(self.nodes, self.table.columns, plural)
  builder:append {
    op = "forest_start",
    inputs = {},
    outputs = { self.space },
    arguments = { self.space, self.constant },
    work = 0,
  }
  local waiting = {}
  for members = (1 << self.top) - 1, 0, -1 do
    visit(self, builder, members, waiting)
  end
  return self
end

---@class Question what a plan of path programs computes
---@field title string
---@field programs Program[] which run one after another, and whose results are added up
---@field results? integer one by default
---@field bound Rational
---@field magnitude? Rational
---@field method? string "paths" by default
---@field arguments? string[]

---@param question Question
---@return Plan
function forest.plan(question)
  local builder, nodes, most_bytes = plan_builder.new(question.title), 0, 0
  for _, program in ipairs(question.programs) do
    local visits = add_visits(builder, program)
    nodes, most_bytes = math.max(nodes, visits.nodes), math.max(most_bytes, gmp_bytes(visits, program.edge_probability))
  end
  for _ = 1, question.results or 1 do
    builder:result(nil, question.bound, nodes - 2)
  end
  local made = builder:finish()
  made.method, made.arguments = question.method or "paths", question.arguments or {}
  made.programs, made.magnitude, made.nodes, made.gmp_bytes = question.programs, question.magnitude, nodes, most_bytes
  made.edge_probability = question.programs[1].edge_probability
  return made
end

return forest
