-- What a user asks, as plain data. It says nothing of how the answer is found.
local cycle_type = require "roomgen.model.cycle_type"
local errors = require "roomgen.base.errors"
local list = require "roomgen.base.list"

local question = { APPROXIMATE_DIGITS = 10 }

---@class Question
---@field kind "prob"|"integral"|"table"|"stats"|"graph"|"series"|"total"|"paths" a check that gives 1; a user's program
---@field n integer people; a series has none
---@field edge_probability? Rational
---@field odd_cycles? integer[] in place of p_n, the chance that these are the lengths of the odd cycles
---@field sum? "direct"|"complement" p_n as the terms of that sum, which are stored one by one
---@field type? CycleType of an integral
---@field graph? Graph of an integral or of p(G), if it has been made
---@field network? Network of p(G)
---@field breadth_first? Network the same, numbered so
---@field statistic? string
---@field description? table of a user's program
---@field digits? integer that will do, so that the answer may be approximate; for a series, those of its decimals
---@field margin? number by which the error must be smaller than those digits need
---@field variation? Variation
---@field of? SeriesSubject of a series, like the next two
---@field parity? "even"|"odd" both if none
---@field terms? integer

---@class QuestionWithDigits: Question
---@field digits integer

--- With digits, if the options allow an approximate answer.
---@param asked Question
---@param options Settings completed
---@return Question
function question.as_allowed(asked, options)
  return options.approximate and list.with(asked, { digits = options.digits or question.APPROXIMATE_DIGITS }) or asked
end

---@param n integer
---@param options Settings completed
---@return Question
function question.probability(n, options)
  local sum = (options.method == "direct" or options.method == "complement") and options.method or nil
  if options.odd_cycles and options.edge_probability then
    errors.bad_input("--odd-cycles cannot go with an edge probability")
  elseif options.odd_cycles then
    cycle_type.check_odd_cycles(n, options.odd_cycles)
  end
  local edge_probability, odd_cycles = options.edge_probability, options.odd_cycles
  local asked = { kind = "prob", n = n, edge_probability = edge_probability, odd_cycles = odd_cycles, sum = sum }
  return question.as_allowed(asked, options)
end

--- P(a) for a type or the graph of a permutation, and p(G) for a network or its graph.
---@param subject CycleType|Graph|Network
---@return Question
function question.about(subject)
  if subject.lengths then
    return { kind = "integral", n = subject.n, type = subject }
  elseif subject.variables and not subject.sums_permutations then
    return { kind = "integral", n = subject.n, type = subject.type, graph = subject }
  end
  return { kind = "graph", n = subject.n, network = subject, graph = subject.variables and subject }
end

--- "p_6", "p_6(1/4)" for a random graph, "p_6(odd cycles 3,3)", "P([2^1,4^1])" or "fixed_point for n = 6".
---@param self Question|{n: integer}
---@return string
function question.title(self)
  if self.type then
    return ("P([%s])"):format(self.type)
  elseif self.statistic or self.kind == "total" then
    return ("%s for n = %d"):format(self.statistic or "the total", self.n)
  end
  local variant = self.odd_cycles and "odd cycles " .. cycle_type.odd_cycles_text(self.odd_cycles)
    or self.edge_probability
  return "p_" .. self.n .. (variant and "(" .. variant .. ")" or "")
end

--- Its name in a checkpoint: the same on every machine, for every method and for every order.
---@param self Question
---@return string
function question.name(self)
  local graph = self.network or self.graph
  if self.type then
    return "integral " .. tostring(self.type)
  elseif graph then -- neither a file's name nor its vertices' names matter
    local roles = list.map(self.network and {} or list.range(1, graph.n), function(v)
      return graph.fixed[v] and "f" or graph.power[v]
    end)
    local edges = list.map(graph.edges, function(edge)
      return " " .. edge[1] .. "-" .. edge[2]
    end)
    return (self.network and "graph " .. graph.n or "integrand " .. table.concat(roles)) .. table.concat(edges)
  end
  local variant = self.edge_probability and "edge-probability " .. self.edge_probability
    or self.odd_cycles and "odd-cycles " .. cycle_type.odd_cycles_text(self.odd_cycles)
  return table.concat({ self.kind, self.n, variant or self.sum or self.statistic }, " ")
end

return question
