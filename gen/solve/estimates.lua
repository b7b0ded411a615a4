-- Estimates from a sample, their errors, and how far one lies from the value that was expected.
local list = require "roomgen.base.list"

local estimates = {}

local FEW = 30 -- instances, below which an error is not a normal one
local FEW_IN_SIGMA = 10 -- instances that make up a sigma, below which it is itself a rough guess
local Z = 1.959963984540054 -- sigmas that hold 95%
local LEAST_JUMP = 3 -- an instance unlike all those seen may have a triangle more

---@class Estimate
---@field estimate number
---@field sigma? number its standard error; nil over less than two instances. Only a share's may be 0
---@field samples number instances that it is over; if their weights differ, how many equal ones they are worth
---@field hits? integer for a share, the instances that count
---@field interval? number[] for a share, Wilson's 95% interval
---@field step? number for the others, how far one more instance might move it
---@field rough? boolean for the others: a few instances dominate, so the sigma may be too small
---@field rank? integer in a row of the ranks

---@alias Tally table<number, integer> how many instances had each value
---@alias Sums {y: number, yy: number, xy: number} over the instances, of a number y that goes with a weight x

---@param hits integer
---@param samples integer
---@return Estimate
function estimates.share(hits, samples)
  local share = hits / samples
  local middle, reach = hits + Z ^ 2 / 2, Z * math.sqrt(hits * (1 - share) + Z ^ 2 / 4)
  return {
    estimate = share,
    sigma = math.sqrt(share * (1 - share) / samples),
    samples = samples,
    hits = hits,
    interval = {
      hits == 0 and 0 or (middle - reach) / (samples + Z ^ 2),
      hits == samples and 1 or (middle + reach) / (samples + Z ^ 2),
    },
  }
end

--- Whether a share is so near 0 or 1 that only its interval tells its error.
---@param hits integer
---@param samples integer
---@return boolean
function estimates.is_extreme(hits, samples)
  return math.min(hits, samples - hits) < FEW
end

--- The central moments are in units of the largest deviation, whose powers might overflow.
---@param tally Tally
---@return {samples: integer, mean: number, unit: number, [integer]: number} by power
local function moments_of(tally)
  local values, samples, sum = list.sorted_keys(tally), 0, 0.0
  for _, value in ipairs(values) do
    samples, sum = samples + tally[value], sum + 1.0 * value * tally[value]
  end
  local mean = sum / samples
  local unit = math.max(values[#values] - mean, mean - values[1], LEAST_JUMP)
  local found = { samples = samples, mean = mean, unit = unit }
  for _, power in ipairs({ 2, 4, 8 }) do
    found[power] = list.sum(list.map(values, function(value)
      return ((value - mean) / unit) ^ power * tally[value] / samples
    end))
  end
  return found
end

--- A sigma comes from a sum of powers. Its terms are worth (Σ t)^2 / Σ t^2 equal ones.
---@param moments table
---@param power integer
---@return boolean
local function is_rough(moments, power)
  return moments.samples < FEW or moments.samples * moments[power] ^ 2 < FEW_IN_SIGMA * moments[2 * power]
end

--- Instances that are all alike do not show that every instance is so. Here and below, the sigma is therefore at
--- least what one that differs by 1 would change.
---@param tally Tally
---@return Estimate? nil if there is no instance
function estimates.mean(tally)
  if not next(tally) then
    return nil
  end
  local found = moments_of(tally)
  local samples = found.samples
  return {
    estimate = found.mean,
    sigma = samples > 1 and math.max(found.unit * math.sqrt(found[2] / (samples - 1)), 1 / samples) or nil,
    samples = samples,
    step = found.unit / samples,
    rough = is_rough(found, 2),
  }
end

--- The unbiased one.
---@param tally Tally
---@return Estimate? nil for one instance
function estimates.variance(tally)
  local found = moments_of(tally)
  local samples, square = found.samples, found.unit ^ 2
  if samples < 2 then
    return nil
  end
  local scatter = math.max(found[4] - found[2] ^ 2 * (samples - 3) / (samples - 1), 0)
  return {
    estimate = square * found[2] * samples / (samples - 1),
    sigma = math.max(square * math.sqrt(scatter / samples), 1 / samples),
    samples = samples,
    step = square / samples,
    rough = is_rough(found, 4),
  }
end

--- The sum of y over that of x. The error is found from whole instances, since the people and the matchings of one
--- are far from independent, and it allows for the chance in the denominator.
---@param sums Sums
---@param weights Sums whose y is x
---@param jump number how much one more instance might add to the sum of y
---@return Estimate
function estimates.ratio(sums, weights, jump)
  local ratio, samples = sums.y / weights.y, weights.y ^ 2 / weights.yy
  local scatter = math.max(sums.yy - 2 * ratio * sums.xy + ratio ^ 2 * weights.yy, 0)
  return {
    estimate = math.max(ratio, 0),
    sigma = samples >= 2 and math.max(math.sqrt(scatter * samples / (samples - 1)), jump) / weights.y or nil,
    samples = samples,
    step = jump / weights.y,
    rough = samples < FEW,
  }
end

---@param hits number
---@param expected number of them
---@return number
local function surprise(hits, expected)
  return hits > 0 and hits * math.log(hits / expected) or 0
end

--- How many sigma an estimate lies from the true value, if that is `expected`. Nothing is divided by the sample's own
--- sigma alone, and only equality gives 0.
---
--- A share goes by the ratio of likelihoods: it is over z with a chance below 2 exp(-z^2 / 2), however rare the
--- outcome, and infinite if the impossible has happened. For the others, a gap that the sample missed by chance would
--- consist of steps, which add their own variance.
---@param found Estimate
---@param expected number
---@return number? distance nil if the instances are too few to tell, which is no pass
function estimates.distance(found, expected)
  local samples, gap = found.samples, math.abs(found.estimate - expected)
  if gap ~= gap or gap == math.huge or found.hits and (expected < 0 or expected > 1) then
    return math.huge
  elseif found.hits then
    local total = surprise(found.hits, samples * expected) + surprise(samples - found.hits, samples * (1 - expected))
    return math.sqrt(2 * math.max(total, 0))
  elseif samples < FEW then
    return nil
  end
  return gap / math.sqrt(found.sigma ^ 2 + gap * found.step)
end

return estimates
