-- Runs a job, through a checkpoint if there is one, and works out the answer from its values.
local chooser = require "roomgen.solve.chooser"
local cycle_type = require "roomgen.model.cycle_type"
local errors = require "roomgen.base.errors"
local evaluate = require "roomgen.run.evaluate"
local list = require "roomgen.base.list"
local question = require "roomgen.model.question"
local rational = require "roomgen.base.rational"

local answers = {}

--- The names of a question's values in a checkpoint.
---@param asked Question
---@return string[]? nil for a statistic that this roomgen does not know
function answers.labels(asked)
  if asked.kind == "table" or asked.sum then
    return list.map(cycle_type.all(asked.n, asked.sum), tostring)
  elseif asked.statistic then
    return require("roomgen.solve.statistics").labels(asked.statistic, asked.n)
  end
  return { asked.kind == "integral" and "P" or "p" }
end

--- Notes in the checkpoint, if there is one, that an answer is wanted, so that a merge will miss it.
---@param asked Question
---@param title string
---@param settings Settings completed
function answers.request(asked, title, settings)
  if settings.checkpoint then
    require("roomgen.run.checkpoint").request(settings.checkpoint, question.name(asked), title)
  end
end

---@param job Job
---@param settings Settings completed
---@return Value[]? values one for each label; nil for a shard
function answers.compute(job, settings)
  local plan = job.plan
  if job.method.run then
    return job.method.run(plan, settings)
  elseif plan.results == 0 then
    answers.request(job.question, plan.title, settings)
    return not settings.shard and {} or nil
  elseif settings.checkpoint then
    local labels = plan.own_name and list.map(list.range(1, plan.results), tostring)
      or assert(answers.labels(job.question))
    local name = plan.own_name or question.name(job.question)
    return require("roomgen.run.resume").run({ name = name, labels = labels, plan = plan }, settings)
  end
  return (evaluate.plan(plan, settings))
end

---@param asked Question
---@param settings Settings completed
---@return Value[]?
function answers.values(asked, settings)
  return answers.compute(chooser.choose(asked, settings), settings)
end

--- The sums of sign(a) c(a) P(a).
---@param types CycleType[]
---@param values Rational[]
---@return {direct: Rational, complement: Rational}
function answers.sums(types, values)
  local sums = { direct = rational(0), complement = rational(0) }
  for index, type in ipairs(types) do
    sums[type:sum()] = sums[type:sum()] + type:sign() * type:count() * values[index]
  end
  return sums
end

--- The one number that is asked for.
---@param asked Question
---@param values? Value[]
---@return Value?
function answers.value(asked, values)
  local sums = values and asked.sum and answers.sums(cycle_type.all(asked.n, asked.sum), values)
  return sums and (asked.sum == "direct" and sums.direct or 1 - sums.complement) or values and values[1]
end

--- That number as a user gets it: a fraction, or digits with their error if the question has digits.
---@param job Job
---@param settings Settings completed
---@return Rational|Approximation|nil nil for a shard
function answers.answer(job, settings)
  local value, digits = answers.value(job.question, answers.compute(job, settings)), job.question.digits
  return value and digits and require("roomgen.base.approximation").of(value, digits, job.method.name)
    or value --[[@as Rational?]]
end

---@class Table
---@field n integer
---@field types CycleType[]
---@field values Rational[] P(a) for each
---@field direct Rational
---@field complement Rational

--- The table from its values. It is refused unless its sums add up to 1.
---@param n integer
---@param values Rational[]
---@return Table
function answers.table_from(n, values)
  local types = cycle_type.all(n)
  local found = list.with(answers.sums(types, values), { n = n, types = types, values = values })
  if found.direct + found.complement ~= rational(1) then
    errors.failed("the two sums for n = %d do not add up to 1, so there is no result", n)
  end
  return found
end

return answers
