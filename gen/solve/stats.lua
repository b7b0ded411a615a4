-- The statistics of n people, worked out from the parts that are run: the table, or path programs.
local cycle_type = require "roomgen.model.cycle_type"
local errors = require "roomgen.base.errors"
local list = require "roomgen.base.list"
local quantity = require "roomgen.solve.quantity"
local rational = require "roomgen.base.rational"

local stats = {}

---@class Stats only the fields that were asked for
---@field n integer
---@field odd_cycles {lengths: integer[], value: Rational}[] a fixed point is a cycle of length 1
---@field odd_cycle_count {count: integer, value: Rational}[] a fixed point included
---@field long_odd_cycle_count {count: integer, value: Rational}[] those of length 3 or more
---@field solvable Rational
---@field fixed_point Rational
---@field mean_long_odd_cycles Rational
---@field mean_people_on_long_odd_cycles Rational
---@field mean_long_odd_cycles_if_unsolvable? Rational nil if every instance is solvable
---@field mean_people_on_long_odd_cycles_if_unsolvable? Rational
---@field mean_stable_matchings Rational
---@field mean_stable_permutations Rational
---@field partner_rank {rank: integer, value: Rational}[]
---@field mean_partner_rank? Rational nil for n = 1

---@param outcomes {value: Rational}[]
---@param number_of fun(outcome: table): integer
---@return Rational
local function mean_of(outcomes, number_of)
  return rational(list.sum(list.map(outcomes, function(outcome)
    return number_of(outcome) * outcome.value
  end)))
end

---@param outcomes {value: Rational}[]
---@param count_of fun(outcome: table): integer
---@return {count: integer, value: Rational}[]
local function law_of(outcomes, count_of)
  local by_count = {}
  for _, outcome in ipairs(outcomes) do
    local count = count_of(outcome)
    by_count[count] = outcome.value + (by_count[count] or 0)
  end
  return list.map(list.sorted_keys(by_count), function(count)
    return { count = count, value = by_count[count] }
  end)
end

---@param outcome {lengths: integer[]}
---@return integer
local function fixed_points(outcome)
  return outcome.lengths[1] == 1 and 1 or 0
end

--- Adds the fields of one part's values, and of the parts that follow from it.
---@type table<string, fun(self: Stats, values: Rational[])>
local READ = {}

function READ.table(self, values)
  local found, by_lengths = quantity.table_from(self.n, values), {}
  self.mean_stable_permutations = rational(0)
  for index, type in ipairs(found.types) do
    local mean, key = type:count() * values[index], table.concat(type:odd_lengths(), " ")
    by_lengths[key] = type:sign() * mean + (by_lengths[key] or 0)
    self.mean_stable_permutations = self.mean_stable_permutations + mean
    if type.lengths[#type.lengths] <= 2 then
      self.mean_stable_matchings = mean
    end
  end
  READ.odd_cycles(
    self,
    list.map(cycle_type.odd_cycle_lists(self.n), function(lengths)
      return by_lengths[table.concat(lengths, " ")]
    end)
  )
end

function READ.odd_cycles(self, values)
  self.odd_cycles = {}
  for index, lengths in ipairs(cycle_type.odd_cycle_lists(self.n)) do
    self.odd_cycles[index] = { lengths = lengths, value = values[index] }
  end
  self.mean_people_on_long_odd_cycles = mean_of(self.odd_cycles, function(outcome)
    return list.sum(outcome.lengths) - fixed_points(outcome)
  end)
  local law = law_of(self.odd_cycles, function(outcome)
    return #outcome.lengths - fixed_points(outcome)
  end)
  READ.long_odd_cycle_count(
    self,
    list.map(law, function(outcome)
      return outcome.value
    end)
  )
end

--- There is a fixed point just when the count and n differ in parity.
function READ.long_odd_cycle_count(self, values)
  if list.sum(values) ~= rational(1) then
    errors.failed("the law of the odd cycles for n = %d does not add up to 1, so there is no result", self.n)
  end
  local law = {}
  for index, value in ipairs(values) do
    law[index] = { count = index - 1, value = value }
  end
  self.long_odd_cycle_count, self.solvable = law, values[1]
  self.mean_long_odd_cycles = mean_of(law, function(outcome)
    return outcome.count
  end)
  self.fixed_point = mean_of(law, function(outcome)
    return (self.n - outcome.count) % 2
  end)
  self.odd_cycle_count = law_of(law, function(outcome)
    return outcome.count + (self.n - outcome.count) % 2
  end)
end

function READ.partner_rank(self, values)
  local n, stable = self.n, values[self.n]
  self.mean_stable_matchings = stable * cycle_type.matchings(n):count()
  self.partner_rank = list.map(list.range(1, n - 1), function(rank)
    return { rank = rank, value = values[rank] / stable }
  end)
  self.mean_partner_rank = n > 1 and mean_of(self.partner_rank, function(outcome)
    return outcome.rank
  end) or nil
  if n > 1 and list.sum(values) ~= 2 * stable then
    errors.failed("the law of the partner's rank for n = %d does not add up to 1, so there is no result", n)
  end
end

--- All the fields that these parts give.
---@param n integer
---@param values_by_part table<string, Rational[]>
---@return Stats
function stats.of_parts(n, values_by_part)
  local self = { n = n }
  for _, part in ipairs(list.sorted_keys(values_by_part)) do
    if READ[part] then
      READ[part](self, values_by_part[part])
    else
      self[part] = values_by_part[part][1]
    end
  end
  for _, key in ipairs({ "mean_long_odd_cycles", "mean_people_on_long_odd_cycles" }) do
    if self[key] and self.solvable and self.solvable < 1 then -- a solvable instance adds nothing to these
      self[key .. "_if_unsolvable"] = self[key] / (1 - self.solvable)
    end
  end
  return self
end

return stats
