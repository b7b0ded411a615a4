-- The fields of `stats` as digits with their errors: from a run for each, or from the exact values if they are cheaper.
local answers = require "roomgen.solve.answers"
local approximation = require "roomgen.base.approximation"
local ball = require "roomgen.base.ball"
local chooser = require "roomgen.solve.chooser"
local errors = require "roomgen.base.errors"
local list = require "roomgen.base.list"
local question = require "roomgen.model.question"
local statistics = require "roomgen.solve.statistics"

local approximate_stats = {}

local WIDER = 3 -- the margin of a derived field's inputs, each time that it lacks a digit

--- The statistics that are run for a field.
---@param field Statistic
---@return string[]
local function runs_for(field)
  return field.approximate == "run" and { field.name } or field.ways[1].from --[[@as string[] ]]
end

---@param n integer
---@param run string
---@param digits integer
---@return Question
local function question_of(n, run, digits)
  return {
    kind = run == "solvable" and "prob" or "stats",
    n = n,
    statistic = run ~= "solvable" and run or nil,
    digits = digits,
  }
end

---@param n integer
---@param fields Statistic[] that can be approximate
---@param digits integer
---@return Question[]
function approximate_stats.questions(n, fields, digits)
  local runs = list.positions(list.join(table.unpack(list.map(fields, runs_for))))
  return list.map(list.sorted_keys(runs), function(run)
    return question_of(n, run, digits)
  end)
end

--- A law is refused unless it adds up to 1, but for the tail that is left out.
---@param asked Question
---@param values Ball[] from the count 0
---@return Outcome[]
local function law_of(asked, values)
  local total, rows = list.sum(values), {}
  if (total.value - 1):abs() > total.error + 10 ^ -asked.digits then
    errors.failed("the law of the odd cycles for n = %d does not add up to 1, so there is no result", asked.n)
  end
  for index, value in ipairs(values) do
    rows[index] = { count = index - 1, value = value }
  end
  return rows
end

---@param n integer
---@param field Statistic
---@param margin number
---@param settings Settings completed, with a memo
---@return Ball|Outcome[]|nil
local function value_of(n, field, margin, settings)
  if field.approximate == "derived" then
    local inputs = list.map(runs_for(field), function(run)
      return value_of(n, statistics.named(run) --[[@as Statistic]], margin, settings)
    end)
    return field.ways[1][1](n, table.unpack(inputs))
  end
  local asked = list.with(question_of(n, field.name, settings.digits), { margin = margin })
  local job = chooser.choose(asked, settings)
  local values = list.map(answers.compute(job, settings) or {}, function(value)
    return ball.is_ball(value) and value or ball.new(value --[[@as Rational]], 0, { method = job.method.name })
  end)
  return field.outcome and law_of(asked, values) or values[1]
end

--- The values of a field, one or those of its law.
---@param field Statistic
---@param found Value|Outcome[]|nil
---@return Value[]
local function values_in(field, found)
  return field.outcome and list.pluck(found --[[@as Outcome[] ]], "value") or { found }
end

--- A derived field may need its inputs to more digits than are shown of them.
---@param n integer
---@param fields Statistic[]
---@param settings Settings completed, with digits and a memo
---@return Stats of balls
local function by_runs(n, fields, settings)
  local found = { n = n } ---@type Stats
  for _, field in ipairs(fields) do
    local margin = 1
    repeat
      found[field.name], margin = value_of(n, field, margin, settings), margin * WIDER
    until not list.find(values_in(field, found[field.name]), function(value)
      return not approximation.suffices(value, settings.digits, field.outcome ~= nil)
    end)
  end
  return found
end

--- Refuses before any run, with the digits that all the runs can give.
---@param n integer
---@param fields Statistic[]
---@param settings Settings completed, with digits and a memo
---@return number? seconds
---@return string? reason why they cannot run
local function seconds_of_runs(n, fields, settings)
  local seconds, refusal, fewest = 0, nil, math.huge
  for _, asked in ipairs(approximate_stats.questions(n, fields, settings.digits)) do
    local job, reason, digits = errors.unless_over_limit(chooser.choose, asked, settings)
    seconds = seconds + (job and job.seconds or 0)
    if reason and (digits or 0) < fewest then
      refusal, fewest = reason, digits or 0
    end
  end
  return not refusal and seconds or nil, refusal
end

---@param found Stats
---@param fields Statistic[]
---@param digits integer
---@param methods? string that gave exact values
---@return Stats of approximations
local function rounded(found, fields, digits, methods)
  for _, field in ipairs(fields) do
    local value = found[field.name]
    found[field.name] = field.outcome and list.map(value, function(outcome)
      return list.with(outcome, { value = approximation.of(outcome.value, digits, methods) })
    end) or value and approximation.of(value, digits, methods)
  end
  return found
end

---@param n integer
---@param settings Settings completed
---@param exact? PreparedStats if the exact values are within the limits
---@return PreparedStats
function approximate_stats.prepare(n, settings, exact)
  local fields, digits = statistics.asked(settings), settings.digits or question.APPROXIMATE_DIGITS
  settings = list.with(settings, { digits = digits, memo = {} })
  local seconds, reason = seconds_of_runs(n, fields, settings)
  exact = exact and exact.seconds <= (seconds or math.huge) and exact or reason and errors.over_limit("%s", reason)
  return { compute = function()
    return rounded(exact and exact.compute() or by_runs(n, fields, settings), fields, digits, exact and exact.methods)
  end }
end

return approximate_stats
