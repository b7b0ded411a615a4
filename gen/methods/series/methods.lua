-- The asymptotic series. See docs/series.md.
local list = require "roomgen.base.list"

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

---@type Method[]
return {
  {
    name = "series",
    summary = "the asymptotic series",
    kinds = { series = true },
    seconds = function(asked)
      return list.sum(list.map(remainders(asked), function(f)
        return values().seconds(asked.of, f, asked.terms)
      end))
    end,
    plan = function(asked, settings)
      values().check(asked.terms, settings)
      return { question = asked }
    end,
    run = function(plan)
      local asked, rows = plan.question, {}
      for _, f in ipairs(remainders(asked)) do
        local a, b = values().coefficients(asked.of, f, asked.terms)
        for k = 0, asked.terms - 1 do
          local decimal = values().decimal(asked.of, f, k, asked.digits or 20)
          rows[#rows + 1] = { parity = PARITIES[f + 1], k = k, a = a[k + 1], b = b[k + 1], decimal = decimal }
        end
      end
      return rows
    end,
  },
}
