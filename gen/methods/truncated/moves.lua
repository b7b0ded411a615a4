-- Each question as moves and weights, with the names of docs/truncated.md.
local cycle_type = require "roomgen.model.cycle_type"
local list = require "roomgen.base.list"

local moves = {}

--- What a move takes from, and leads to. `power` is that of its x. `chooses` gives it the factor 1/r in a sum.
moves.KINDS = {
  pair = { from = { "closed" }, to = "half", power = 0, chooses = true },
  finish = { from = { "half" }, to = "closed", power = 0 },
  begin = { from = { "closed" }, to = "fresh", power = 1, chooses = true },
  ["go on"] = { from = { "open", "fresh" }, to = "open", power = 1 },
  close = { from = { "open" }, to = "closed", power = 1 },
  single = { from = { "closed" }, to = "closed", power = 0, chooses = true, is_at_the_end = true },
}

--- Messages are kept apart in layers, such as by the number of odd cycles so far. No move leads to a lower one.
---@class Move
---@field [1] string its kind
---@field from integer a layer
---@field to integer
---@field weight integer
---@field parity? integer of the length of the cycles that it closes
---@field power? integer in place of its kind's

--- One sweep over the people: a sum over permutations, or one permutation.
---@class Pass
---@field people integer who are integrated
---@field fixed integer 0 or 1 fixed points
---@field edge_probability? Rational
---@field moves? Move[] of a sum
---@field type? CycleType in place of those
---@field has_extra_x? boolean on the first person of that
---@field results table<integer, integer> what the last closed message of each layer adds to

---@param kind string
---@param from integer
---@param to? integer
---@param weight? integer
---@param parity? integer
---@return Move
function moves.new(kind, from, to, weight, parity)
  return { kind, from = from, to = to or from, weight = weight or 1, parity = parity }
end

local move, EVEN, ODD = moves.new, 0, 1

--- The moves within a layer, with the weights of an even cycle of 4 or more, and of an odd one of 3 or more.
---@param layer integer
---@param even integer
---@param odd integer
---@return Move[]
local function within(layer, even, odd)
  local long = { move("begin", layer), move("go on", layer), move("close", layer, layer, even, EVEN) }
  return list.join(
    { move("pair", layer), move("finish", layer) },
    even ~= 0 and long or {},
    odd ~= 0 and { move("close", layer, layer, odd, ODD) } or {}
  )
end

---@param n integer
---@param fixed_points integer[] a pass for each of these numbers
---@param table_of_moves Move[]
---@param results? table<integer, integer>
---@return Pass[]
local function sums(n, fixed_points, table_of_moves, results)
  return list.map(fixed_points, function(fixed)
    return { people = n - fixed, fixed = fixed, moves = table_of_moves, results = results or { [0] = 1 } }
  end)
end

---@param type CycleType with at most one fixed point
---@param result integer
---@param has_extra_x? boolean
---@return Pass
local function one_permutation(type, result, has_extra_x)
  local fixed = type.counts[1] or 0
  return { people = type.n - fixed, fixed = fixed, type = type, has_extra_x = has_extra_x, results = { [0] = result } }
end

local BOTH = { 0, 1 }

--- By the name of the statistic. The law of the count stops at `most`.
---@type table<string, fun(n: integer, most: integer?): Pass[]>
moves.STATISTICS = {
  fixed_point = function(n)
    return sums(n, { 1 }, within(0, -1, 1))
  end,
  mean_stable_matchings = function(n)
    return sums(n, { n % 2 }, within(0, 0, 0))
  end,
  mean_stable_permutations = function(n)
    return sums(n, BOTH, within(0, 1, 1))
  end,
  mean_long_odd_cycles = function(n) -- one of them is marked, and leads to layer 1
    return sums(n, BOTH, list.join(within(0, -1, 1), within(1, -1, 1), { move("close", 0, 1, 1, ODD) }), { 1 })
  end,
  mean_people_on_long_odd_cycles = function(n) -- one of them is marked: layer 1 is on that cycle, and 2 is past it
    local marking = { move("begin", 0, 1), move("go on", 0, 1), move("go on", 1) }
    local closing = { move("close", 0, 2, 1, ODD), move("close", 1, 2, 1, ODD) }
    return sums(n, BOTH, list.join(within(0, -1, 1), marking, closing, within(2, -1, 1)), { [2] = 1 })
  end,
  long_odd_cycle_count = function(n, most)
    local all, results = {}, {}
    for count = 0, most do
      all = list.join(all, within(count, -1, 0), count < most and { move("close", count, count + 1, 1, ODD) } or {})
      results[count] = count + 1
    end
    return sums(n, BOTH, all, results)
  end,
  mean_partner_rank = function(n) -- n times the second result over the first
    return { one_permutation(cycle_type.matchings(n), 1), one_permutation(cycle_type.matchings(n), 2, true) }
  end,
}

---@param asked Question
---@param most? integer long odd cycles, in their law
---@return Pass[]
function moves.passes(asked, most)
  local n, probability = asked.n, asked.edge_probability
  if asked.type then
    return { (asked.type.counts[1] or 0) < 2 and one_permutation(asked.type, 1) or nil }
  elseif asked.statistic then
    return moves.STATISTICS[asked.statistic](n, most)
  elseif asked.kind == "total" then
    return sums(n, BOTH, within(0, -1, 1))
  elseif probability and probability < 1 then
    local pass = sums(n, { 0 }, list.join(within(0, -1, 0), { move("single", 0) }))[1]
    return { list.with(pass, { edge_probability = probability }) }
  end
  return sums(n, { n % 2 }, within(0, -1, 0))
end

return moves
