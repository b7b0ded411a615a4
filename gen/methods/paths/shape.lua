-- One path program as the runtime takes it: its table, its sub-cubes, and what they cost.
local columns = require "roomgen.methods.paths.columns"
local form = require "roomgen.methods.paths.linear_form"
local list = require "roomgen.base.list"
local native = require "roomgen.native"
local rank_shares = require "roomgen.methods.paths.rank_shares"
local rational = require "roomgen.base.rational"
local steps = require "roomgen.plan.steps"

local shape = {}

local LEAST_NODES = 2 -- the runtime's; spare nodes change no polynomial
local USUAL_MOST_TOP, MOST_TOP_FOR_SCRATCH = 10, 12 -- a kernel has a few calls for each sub-cube
local SHORTEST_TRANSFER = 2 ^ 16 -- values; for less, asking costs more than moving
local MESSAGES_A_TOP_NODE = 4 -- with room for so many, the shortest waits stay in memory

---@class Placement how a plan may spread beyond one process's memory
---@field ranks integer
---@field threads integer of each
---@field room? number values that a rank's arena may hold, if there is a scratch folder

---@class Shape
---@field program Program
---@field nodes integer
---@field top integer the nodes whose edges are messages
---@field table ProgramTable
---@field message_values number as stored
---@field space_values number

---@param self Shape
---@param s integer
---@return string
local function word_of(self, s)
  local letters, word = self.table.letters[s] or {}, ""
  for column = 1, self.table.columns do
    word = word .. (letters[column] or ".")
  end
  return word
end

--- Messages that move take whole units of a transfer.
---@param self Shape
---@param top integer
---@param placement? Placement
local function set_top(self, top, placement)
  local message_values, space_values = native.forest_shape(self.nodes, self.table.columns, top)
  local unit = placement and native.transfer_bytes // 4 or 1
  self.top, self.message_values, self.space_values =
    top, -(message_values // -unit) * unit, -(space_values // -unit) * unit
end

--- More top nodes make smaller messages, but leave fewer blocks for the threads to share.
---@param self Shape
---@param most integer
---@param placement Placement
---@return boolean
local function wants_more_top(self, most, placement)
  local for_threads = placement.threads > 1 and rank_shares.bits_for(placement.threads) + 1 or 0
  local comfortable = self.space_values + MESSAGES_A_TOP_NODE * self.top * self.message_values
  return placement.ranks > 1 and self.top < math.min(rank_shares.wanted_top(placement.ranks), most - for_threads)
    or comfortable > (placement.room or math.huge) and self.top < math.min(MOST_TOP_FOR_SCRATCH, most)
end

---@param program Program
---@param placement? Placement
---@return Shape
function shape.new(program, placement)
  local self = { program = program, nodes = math.max(program.nodes, LEAST_NODES), table = columns.packed(program) }
  local most = select(3, native.forest_shape(self.nodes, self.table.columns, 0))
  local for_ranks = rank_shares.bits_for(placement and placement.ranks or 1)
  set_top(self, math.max(math.min(2 * most // 3, USUAL_MOST_TOP), math.min(for_ranks, most)), placement)
  while placement and self.message_values >= 2 * SHORTEST_TRANSFER and wants_more_top(self, most, placement) do
    set_top(self, self.top + 1, placement)
  end
  return self
end

--- Its rg_forest.
---@param self Shape
---@return Constant
function shape.constant(self)
  local words, lines, count = {}, {}, 0
  for s = self.nodes, 0, -1 do
    local terms = list.map(self.table.terms[s] or {}, function(term)
      local which = "RG_" .. form.end_name(term.which)
      return ('{%d, %d, %d, %s, "%s"}'):format(s, term.to - 1, math.max(term.from - 1, 0), which, term.weight)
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
      self.program.fixed,
      ('"%s"'):format(self.program.edge_probability or 1),
      '"' .. table.concat(words, " ") .. '"',
      count,
      count > 0 and { type = "rg_term", comment = "s, to, from, end, weight", lines = lines } or 0,
    },
  }
end

--- A set counts k s for each column whose passes are kept or added up.
---@param self Shape
---@return number[] of a visit, by how many of the top nodes are members
function shape.work(self)
  local lower, of_set, work = self.nodes - self.top, { [0] = 0 }, {}
  for s = 1, self.nodes do
    local passes = {}
    for column in word_of(self, s):gmatch("()%u") do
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

--- An upper estimate of an integer's size in runtime/gmp/forest.c, and of their number.
---@param self Shape
---@return number
function shape.gmp_bytes(self)
  local nodes, probability = self.nodes, self.program.edge_probability
  local probability_bits = probability and 3.4 * #tostring(probability:denominator()) or 0
  local bits = nodes * ((1.5 + probability_bits) * (nodes + 4) + nodes / 2 * math.log(nodes + 1, 2))
  for s = 1, #self.table.letters do
    local scale, longest = rational(1), 0
    for _, term in ipairs(self.table.terms[s]) do
      scale, longest = scale:lcm(term.weight:denominator()), math.max(longest, #tostring(term.weight))
    end
    bits = bits + 3.4 * math.max(0, #tostring(scale) + longest - 12) -- short weights are within the above
  end
  return 2.0 ^ nodes * self.table.columns * (probability and 2 or 1) * 1.25 * (64 + bits / 8)
end

return shape
