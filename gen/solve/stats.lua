-- What the table of P(a) says about odd cycles and about counts of stable matchings.
local list = require "roomgen.base.list"
local rational = require "roomgen.base.rational"

local stats = {}

---@class Stats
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

---@param outcomes {lengths: integer[], value: Rational}[]
---@param count_of fun(lengths: integer[]): integer
---@return {count: integer, value: Rational}[] distribution
---@return Rational mean
local function distribution_of(outcomes, count_of)
  local by_count, mean = {}, rational(0)
  for _, outcome in ipairs(outcomes) do
    local count = count_of(outcome.lengths)
    by_count[count], mean = outcome.value + (by_count[count] or 0), mean + count * outcome.value
  end
  return list.map(list.sorted_keys(by_count), function(count)
    return { count = count, value = by_count[count] }
  end),
    mean
end

---@param lengths integer[]
---@return integer
local function fixed_points(lengths)
  return lengths[1] == 1 and 1 or 0
end

---@param lengths integer[]
---@return integer
local function people_on_long_cycles(lengths)
  local people = -fixed_points(lengths)
  for _, length in ipairs(lengths) do
    people = people + length
  end
  return people
end

---@param a {lengths: integer[]}
---@param b {lengths: integer[]}
---@return boolean
local function fewer_then_shorter(a, b)
  if #a.lengths ~= #b.lengths then
    return #a.lengths < #b.lengths
  end
  return string.char(table.unpack(a.lengths)) < string.char(table.unpack(b.lengths))
end

---@param found Table
---@return Stats
function stats.of_table(found)
  local self = { n = found.n, odd_cycles = {}, solvable = found.direct, mean_stable_permutations = rational(0) }
  local by_odd_part = {}
  for index, type in ipairs(found.types) do
    local mean, lengths = type:count() * found.values[index], type:odd_lengths()
    local key = table.concat(lengths, " ")
    if not by_odd_part[key] then
      by_odd_part[key] = { lengths = lengths, value = rational(0) }
      table.insert(self.odd_cycles, by_odd_part[key])
    end
    by_odd_part[key].value = by_odd_part[key].value + type:sign() * mean
    self.mean_stable_permutations = self.mean_stable_permutations + mean
    if type.lengths[#type.lengths] <= 2 then
      self.mean_stable_matchings = mean
    end
  end
  table.sort(self.odd_cycles, fewer_then_shorter)
  self.odd_cycle_count = distribution_of(self.odd_cycles, rawlen)
  self.long_odd_cycle_count, self.mean_long_odd_cycles = distribution_of(self.odd_cycles, function(lengths)
    return #lengths - fixed_points(lengths)
  end)
  self.mean_people_on_long_odd_cycles = select(2, distribution_of(self.odd_cycles, people_on_long_cycles))
  self.fixed_point = select(2, distribution_of(self.odd_cycles, fixed_points))
  if found.complement > 0 then -- a solvable instance has no long odd cycle, so it adds nothing to these
    self.mean_long_odd_cycles_if_unsolvable = self.mean_long_odd_cycles / found.complement
    self.mean_people_on_long_odd_cycles_if_unsolvable = self.mean_people_on_long_odd_cycles / found.complement
  end
  return self
end

return stats
