-- The asymptotic series. See docs/series.md.
local list = require "roomgen.base.list"
local question = require "roomgen.model.question"

local PARITIES = { "even", "odd" }

---@class SeriesRow
---@field parity "even"|"odd"
---@field k integer
---@field a Rational
---@field b Rational
---@field decimal string the coefficient of ε^k, with the constant in front

--- Only the commands that need the derivation should pay for loading it.
---@return table
local function values()
  return (require "roomgen.methods.series.values")
end

---@param asked Question
---@return integer[] n mod 2
local function remainders(asked)
  return asked.parity and { list.positions(PARITIES)[asked.parity] - 1 } or { 0, 1 }
end

---@return table
local function estimate()
  return (require "roomgen.methods.series.estimate")
end

--- The series that gives a value, if there is one.
---@param asked Question
---@return SeriesSubject?
local function subject_of(asked)
  local is_complete = not asked.edge_probability or asked.edge_probability >= 1
  return asked.kind == "prob" and is_complete and not (asked.odd_cycles or asked.sum) and "solvable"
    or asked.statistic == "mean_stable_matchings" and asked.statistic
    or nil
end

---@param asked Question for the coefficients
---@return SeriesRow[]
local function rows_of(asked)
  local rows = {}
  for _, f in ipairs(remainders(asked)) do
    local a, b = values().coefficients(asked.of, f, asked.terms)
    for k = 0, asked.terms - 1 do
      local decimal = values().decimal(asked.of, f, k, asked.digits or 20)
      rows[#rows + 1] = { parity = PARITIES[f + 1], k = k, a = a[k + 1], b = b[k + 1], decimal = decimal }
    end
  end
  return rows
end

---@type Method[]
return {
  {
    name = "series",
    summary = "the asymptotic series, with --approximate",
    kinds = { series = true, prob = "approximate", stats = "approximate" },
    refusal = function(asked)
      return asked.kind ~= "series"
        and not subject_of(asked)
        and "the series is only for p_n itself and for mean_stable_matchings"
    end,
    seconds = function(asked)
      if asked.kind ~= "series" then
    return values().seconds(subject_of(asked), asked.n % 2, estimate().terms_for(math.max(asked.n, 2), asked.digits))
      end
      return list.sum(list.map(remainders(asked), function(f)
        return values().seconds(asked.of, f, asked.terms)
      end))
    end,
    plan = function(asked, settings)
      if asked.kind ~= "series" then -- only the terms themselves tell whether they give the digits
        return { seconds = 0, value = estimate().value(subject_of(asked), asked, question.title(asked), settings) }
      end
      values().check(asked.terms, settings)
      return { question = asked }
    end,
    run = function(plan)
      return plan.value and { plan.value } or rows_of(plan.question)
    end,
  },
}
