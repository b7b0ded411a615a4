-- Raises the cut-off of a question's passes until the digits that are asked for hold.
local approximation = require "roomgen.base.approximation"
local ball = require "roomgen.base.ball"
local forecast = require "roomgen.methods.truncated.forecast"
local ladder = require "roomgen.methods.truncated.ladder"
local list = require "roomgen.base.list"
local moves = require "roomgen.methods.truncated.moves"
local progress = require "roomgen.base.progress"

local refinement = {}

local LAW = "long_odd_cycle_count"
local TRUSTED_FROM = 4 -- the cut-off at which the tail of the law has the right order of magnitude

---@class Refinement
---@field question QuestionWithDigits
---@field title string
---@field passes Pass[]
---@field most? integer long odd cycles, in their law
---@field ladders? Ladder[] one for each pass, once it runs

--- Where a Poisson law with a larger mean than that of the long odd cycles has fallen well below the last digit.
---@param asked QuestionWithDigits
---@return integer
local function most_cycles(asked)
  local mean, count, chance = math.log(asked.n) / 4 + 1, 0, 1
  while chance > 10 ^ -(asked.digits + 2) and count < asked.n // 3 do
    count = count + 1
    chance = chance * mean / count
  end
  return count
end

---@param asked QuestionWithDigits
---@param title string
---@return Refinement
function refinement.new(asked, title)
  local most = asked.statistic == LAW and most_cycles(asked) or nil
  return { question = asked, title = title, most = most, passes = moves.passes(asked, most) }
end

--- The sums over the passes. A result that no permutation adds to is exactly 0.
---@param self Refinement
---@return Ball[]
local function results(self)
  local sums, asked = {}, self.question
  for _, each in ipairs(self.ladders) do
    for result, value in pairs(ladder.results(each)) do
      sums[result] = sums[result] and sums[result] + value or value
    end
  end
  if asked.statistic == "mean_partner_rank" then
    return { asked.n > 1 and asked.n * sums[2] / sums[1] or nil }
  end
  local top = self.ladders[1] and self.ladders[1].rungs[#self.ladders[1].rungs]
  return list.map(list.range(1, (self.most or 0) + 1), function(result)
    return sums[result] or ball.new(0, 0, { method = "truncated", cutoff = top and top.cutoff })
  end)
end

--- Ends the law where the rest is far below the last digit of 1. The last count leaves an even number of people, so
--- that the last row of the law with the fixed point is complete too.
---@param self Refinement
---@param values Ball[]
local function drop_the_tail(self, values)
  local asked, most, rest = self.question, self.most, 0
  while most > 0 and rest + values[most + 1].value:abs():tonumber() < 10 ^ -(asked.digits + 1) do
    most, rest = most - 1, rest + values[most + 1].value:abs():tonumber()
  end
  self.most = math.min(most + (asked.n - most) % 2, self.most)
  self.passes = moves.passes(asked, self.most)
  for index, each in ipairs(self.ladders) do
    each.pass = self.passes[index]
  end
end

--- How many digits are missing from the worst of the values; 0 if they all suffice.
---@param self Refinement
---@param values Ball[]
---@param margin number
---@return integer
local function shortfall(self, values, margin)
  local missing, digits = 0, self.question.digits
  for _, value in ipairs(values) do
    value = ball.new(value.value, value.error * margin)
    local needed = approximation.digits_needed(value, digits, self.most ~= nil)
    missing = math.max(missing, needed - approximation.digits(value, digits))
  end
  return missing
end

--- Refuses as soon as it is plain that the limits come before the digits.
---@param self Refinement
---@param plans TruncatedPlan[] of the next rung
---@param missing integer digits
---@param settings Settings completed
local function check_limits(self, plans, missing, settings)
  local digits = self.question.digits
  for index, plan in ipairs(plans) do
    local pass, obstacle = self.passes[index], forecast.obstacle(plan, settings)
    local rate, reachable = forecast.rate(pass), 0
    if not obstacle and missing < digits then
      local wanted = plan.cutoff - 2 + 2 * math.floor((missing - 1) / (1.3 * rate) / 2)
      local top, reason = forecast.top(pass, wanted, digits, settings)
      obstacle, reachable = reason, math.min(math.floor(0.7 * rate * math.max(top - plan.cutoff, 0)), missing - 1)
    end
    if obstacle then
      forecast.refuse(self.title, digits, math.max(digits - missing + reachable, 0), obstacle)
    end
  end
end

--- Goes on from where an earlier call stopped.
---@param self Refinement
---@param margin number by which the errors must be smaller than the digits need
---@param settings Settings completed
---@return Ball[]
function refinement.run(self, margin, settings)
  local asked = self.question
  self.ladders = self.ladders or list.map(self.passes, function(pass)
    return ladder.new(pass, asked.digits, asked.variation)
  end)
  local first = self.ladders[1]
  for _, each in ipairs(self.ladders) do
    each.first_cutoff = first.first_cutoff
  end
  local values = (not first or first.rungs[1]) and results(self)
  local missing = values and shortfall(self, values, margin) or asked.digits
  while missing > 0 do
    ---@param result? integer
    ---@return number?
    local function digits_of(result)
      local value = self.most and result and values[result]
      local digits = value and approximation.digits_needed(value, asked.digits, true) or asked.digits
      return (value or not (self.most and result)) and digits + math.log(margin, 10) or nil
    end
    local plans = list.map(self.ladders, function(each)
      return ladder.next_plan(each, digits_of, self.title, settings)
    end)
    check_limits(self, plans, missing, settings)
    local bar <close> = progress.new(("cut-off %d, %s"):format(plans[1].cutoff, self.title))
    for index, each in ipairs(self.ladders) do
      ladder.climb(each, plans[index], settings, function(share)
        bar:update((index - 1 + share) / #plans)
      end)
    end
    if self.most and plans[1].cutoff >= TRUSTED_FROM then
      drop_the_tail(self, results(self))
    end
    values = results(self)
    missing = shortfall(self, values, margin)
  end
  return values --[[@as Ball[] ]]
end

return refinement
