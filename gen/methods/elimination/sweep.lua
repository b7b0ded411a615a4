-- Plans the whole signed sum over cycle types as one pass.
--
-- Messages of one shape can be added, so after k eliminations three stand for all types at once:
-- `closed`, between cycles; `half`, with the last vertex of a cycle to go; and `open`, inside a
-- long cycle, whose ends are the lead `near` and the block's variable `far`.
local integrand = require "roomgen.model.integrand"
local plan_builder = require "roomgen.plan.builder"
local steps = require "roomgen.plan.steps"

local sweep = {}

---@class Level
---@field closed? Message
---@field half? Message
---@field open? Message
---@field lacks_factor? boolean `half` is of long cycles only, and its vertex's factor x is yet to come

---@class Sweep
---@field builder Builder
---@field short Measure for a vertex of a 2-cycle, and for one that has its factor x already
---@field long Measure
---@field any_length boolean close cycles of odd length too

--- Runs `action` as a row of the plan.
---@param self Sweep
---@param name string
---@param neighbours string[]
---@param block string[]
---@param action fun(sink: Sink): Message
---@return Message
local function move(self, name, neighbours, block, action)
  local row = self.builder:row(name)
  local out = action(self.builder.sink)
  row.neighbours, row.block, row.values = neighbours, block, out.values
  row.bulk = out.marked and out.bulk - 1 or out.bulk
  return out
end

--- Integrates over the lead, against all the rest of the bulk.
---@param sink Sink
---@param input Message
---@param measure Measure
---@return Message
local function integrate_lead(sink, input, measure)
  if input.bulk > 1 then
    return steps.close(sink, input, measure)
  end
  return steps.integrate(sink, steps.pull(sink, input, true), measure, input.nodes, input.block, 1)
end

--- Eliminates one more vertex, of the `left` that remain. A scale counts the ways to choose the
--- vertices that the move takes from the bulk. The moves come in the order that holds least.
---@param self Sweep
---@param level Level
---@param k integer
---@param left integer
---@param ways integer a further factor on the moves from `closed`
---@return Level
local function advance(self, level, k, left, ways)
  local closed, half, open, after = level.closed, level.half, level.open, {}
  if half then
    after.closed = move(self, k .. " finish", { "bulk" }, {}, function(sink)
      local input = half.bulk > 0 and steps.extend(sink, half) or half
      local measure = level.lacks_factor and self.long or self.short
      return steps.integrate(sink, input, measure, math.tointeger(half.block), 1, 1)
    end)
  end
  local ended, pulled
  if open and (self.any_length or left % 2 == 0) then
    ended = move(self, k .. " close", { "bulk" }, { "last" }, function(sink)
      return integrate_lead(sink, open, self.long)
    end)
    after.half, after.lacks_factor = ended, true
  end
  if closed and left >= 2 then
    after.lacks_factor = false
    after.half = move(self, k .. " pair", { "bulk" }, { "last" }, function(sink)
      pulled = steps.pull(sink, closed, false, ways * (left - 1)) -- the partner, or else `far`
      local paired = integrate_lead(sink, pulled, self.short)
      return ended and steps.add_shifted(sink, paired, ended) or paired
    end)
  end
  if (open or closed) and left >= 3 then
    local name = open and closed and " go on, open" or open and " go on" or " open"
    after.open = move(self, k .. name, { "bulk", open and "far" }, { "near", "far" }, function(sink)
      if open and closed then
        return steps.walk_both(sink, pulled, open, self.long, left - 2)
      end
      return steps.walk(sink, open or pulled, self.long, open ~= nil, open and 2 - left or left - 2)
    end)
  end
  return after
end

--- Adds the sum over the types with `fixed` fixed points as the next result.
---@param builder Builder
---@param n integer
---@param fixed integer 0 or 1
---@param any_length boolean
local function add_sum(builder, n, fixed, any_length)
  local variables = n - fixed
  local self = {
    builder = builder,
    short = { power = 0, fixed = fixed },
    long = { power = 1, fixed = fixed },
    any_length = any_length,
  }
  local level = {}
  level.closed = move(self, "start", {}, {}, function(sink)
    return steps.start(sink, variables)
  end)
  for k = 1, variables do
    level = advance(self, level, k, variables - k + 1, k == 1 and fixed == 1 and n or 1)
  end
  builder:result(level.closed, integrand.bound_for_people(n, fixed), n - 2)
end

--- One result: p_n.
---@param n integer
---@return Plan
function sweep.probability(n)
  local builder = plan_builder.new("p_" .. n)
  add_sum(builder, n, n % 2, false)
  builder.plan.people, builder.plan.method = n, "sweep"
  builder.plan.arguments = { "--prob", tostring(n), "--method", "sweep" }
  return builder:finish()
end

--- Two results that must add up to 1: the sums over all types without and with a fixed point.
---@param n integer
---@return Plan
function sweep.total(n)
  local builder = plan_builder.new(("the sum over all types of %d people"):format(n))
  add_sum(builder, n, 0, true)
  add_sum(builder, n, 1, true)
  return builder:finish()
end

return sweep
