-- The series at one n, with an error that covers the terms left out and the end of the interval. See docs/series.md.
local approximation = require "roomgen.base.approximation"
local ball = require "roomgen.base.ball"
local errors = require "roomgen.base.errors"
local list = require "roomgen.base.list"
local native = require "roomgen.native"
local values = require "roomgen.methods.series.values"

local estimate = { FEWEST_PEOPLE = 100 }

local FEWEST_TERMS, MORE_TERMS, SAFETY = 4, 2, 2
local NO_GAIN = 1.25 -- from more terms, once the error is within this factor of what the series cannot see

--- What the series cannot see, as a share of its value: over twice what is measured.
---@param n integer
---@return Real
local function end_effect(n)
  local people = native.real(n, 64)
  return people / people:sqrt():exp()
end

--- The sum of that many terms. The last two stand for those left out, since either may be 0 or small by chance.
---@param of SeriesSubject
---@param n integer
---@param count integer
---@return Ball
local function of_terms(of, n, count)
  local terms = values.terms(of, n, count, ball.BITS)
  local sum = list.sum(terms)
  local left_out = SAFETY * (terms[count]:abs() + terms[count - 1]:abs())
  local radius = left_out + sum:abs() * (end_effect(n) + 2.0 ^ (16 - ball.BITS))
  return ball.new(sum, radius, { method = "series", cutoff = count })
end

--- A guess from below, since the coefficients grow.
---@param n integer
---@param digits integer
---@return integer
function estimate.terms_for(n, digits)
  return math.min(math.max(math.ceil(2 * digits / math.log(n, 10)) + 2, FEWEST_TERMS), values.MAX_TERMS)
end

--- With the fewest terms that give the digits.
---@param of SeriesSubject
---@param asked QuestionWithDigits
---@param title string
---@param settings Settings completed
---@return Ball
function estimate.value(of, asked, title, settings)
  local n, digits, possible = asked.n, asked.digits, 0
  if n < estimate.FEWEST_PEOPLE then
    errors.over_limit("the series can give no digit of %s: it needs %d people or more", title, estimate.FEWEST_PEOPLE)
  end
  local ceiling = math.min(digits, math.max(math.floor(-end_effect(n):log10():tonumber()), 0) + 1)
  local count = estimate.terms_for(n, ceiling)
  while true do
    values.check(count, settings)
    local value = of_terms(of, n, count)
    local holding = approximation.digits(ball.new(value.value, value.error * (asked.margin or 1)), digits)
    if holding == digits then
      return value
    elseif count == values.MAX_TERMS or value.error < NO_GAIN * end_effect(n) * value.value then
      local cause = count == values.MAX_TERMS and ("with its limit of %d terms"):format(count) or "for so few people"
      possible = math.max(possible, holding)
      errors.too_many_digits(
        possible,
        "the series can give %d digits of %s, not %d, %s",
        possible,
        title,
        digits,
        cause
      )
    end
    possible, count = math.max(possible, holding), math.min(count + MORE_TERMS, values.MAX_TERMS)
  end
end

return estimate
