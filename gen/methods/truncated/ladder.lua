-- One pass at rising cut-offs, each along a finer contour, and the error that their differences show.
local ball = require "roomgen.base.ball"
local contour = require "roomgen.methods.truncated.contour"
local forecast = require "roomgen.methods.truncated.forecast"
local planner = require "roomgen.methods.truncated.planner"
local runner = require "roomgen.methods.truncated.runner"

local ladder = { FEWEST_RUNGS = 4 }

local LN_10 = math.log(10)
local SAFETY, SLOWEST_FALL = 1.5, 0.4 -- of the differences, from one rung to the next
local FEW_PEOPLE, MOST_CAUTION = 24, 3 -- below these the error swings so slowly that it may seem to rest
local SHALLOWEST, DEEPEST = 10, 80
local FINER = math.log(3) -- so that a difference shows the error of the coarser spacing too

---@class Rung
---@field cutoff integer
---@field words integer
---@field aliasing number see contour.new
---@field sums table<integer, Quadrature> by result

---@class Ladder
---@field pass Pass
---@field centring Centring
---@field rungs Rung[]
---@field first_cutoff integer

---@param pass Pass
---@param digits integer
---@param variation? Variation
---@return Ladder
function ladder.new(pass, digits, variation)
  local first_cutoff = math.max(0, math.min(forecast.cutoff(pass, digits) - 10, 8))
  return { pass = pass, centring = contour.centring(pass, variation), rungs = {}, first_cutoff = first_cutoff }
end

--- How far a result moved on the way to the rung that lies so far below the top.
---@param self Ladder
---@param result integer
---@param below integer
---@return Real
local function difference(self, result, below)
  local index = #self.rungs - below
  return (self.rungs[index].sums[result].value - self.rungs[index - 1].sums[result].value):abs()
end

--- The error oscillates, so the last difference may be small by chance: the two before it are carried forward too.
---@param self Ladder with four rungs
---@param result integer
---@return Real
local function error_of_cutoff(self, result)
  local last, second, third = difference(self, result, 0), difference(self, result, 1), difference(self, result, 2)
  local seen = third > 0 and (second / third):tonumber() or 1
  local fall = math.min(SLOWEST_FALL, math.max(2 * 10 ^ (-2 * forecast.rate(self.pass)), SAFETY * seen))
  local caution = math.max(1, math.min(FEW_PEOPLE / self.pass.people, MOST_CAUTION))
  return SAFETY * caution * last:max(fall * second):max(fall * fall * third)
end

--- The error is infinite until there are enough rungs.
---@param self Ladder with a rung
---@return table<integer, Ball> by result
function ladder.results(self)
  local top, found = self.rungs[#self.rungs], {}
  for result, sum in pairs(top.sums) do
    local radius = #self.rungs < ladder.FEWEST_RUNGS and math.huge or error_of_cutoff(self, result)
    radius = radius + 2 * sum.tail + sum.size * (forecast.rounding(self.pass, top.words) + math.exp(-top.aliasing))
    found[result] = ball.new(sum.value, radius, { method = "truncated", cutoff = top.cutoff })
  end
  return found
end

--- The logarithm of a sum's size over that part of it, within reason.
---@param sum Quadrature
---@param part Real
---@return number
local function depth_of(sum, part)
  return part > 0 and math.min((sum.size / part):log():tonumber(), DEEPEST) or DEEPEST
end

--- The next rung. Its contour and its arithmetic are no better than its cut-off deserves, or than is wanted.
---@param self Ladder
---@param digits_of fun(result: integer?): number? that are wanted; none of a result that is dropped
---@param title string
---@param settings Settings completed
---@return TruncatedPlan
function ladder.next_plan(self, digits_of, title, settings)
  local top = self.rungs[#self.rungs]
  local cutoff = top and top.cutoff + 2 or self.first_cutoff
  local deserved = LN_10 * (forecast.rate(self.pass) * cutoff + 4)
  local depth = top and SHALLOWEST or math.max(SHALLOWEST, math.min(deserved, LN_10 * (digits_of() + 1.3)))
  local reach = math.sqrt(depth / (top and 1 or contour.SLOWEST_DECAY))
  for result, sum in pairs(top and top.sums or {}) do
    local digits = digits_of(result)
    if digits then
      local seen = #self.rungs > 1 and depth_of(sum, difference(self, result, 0)) + 4 * LN_10 or 0
      local own = math.min(depth_of(sum, sum.value:abs()) + LN_10 * (digits + 1.3), math.max(deserved, seen), DEEPEST)
      depth, reach = math.max(depth, own), math.max(reach, math.sqrt(math.max(own, 0) / sum.decay))
    end
  end
  local path = contour.new(self.centring, math.max(depth, top and top.aliasing + FINER or 0), reach)
  return runner.placed(planner.plan(self.pass, cutoff, title), path, forecast.words(self.pass, depth), settings)
end

---@param self Ladder
---@param plan TruncatedPlan from next_plan
---@param settings Settings completed
---@param report fun(share: number)
function ladder.climb(self, plan, settings, report)
  local sums = runner.run(plan, settings, report)
  table.insert(self.rungs, { cutoff = plan.cutoff, words = plan.words, aliasing = plan.contour.aliasing, sums = sums })
end

return ladder
