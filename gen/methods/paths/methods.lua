-- Path programs, and the forest, which is the one for p_n. See docs/paths.md and docs/forest.md.
local budget = require "roomgen.run.budget"

local START_SECONDS, SECONDS_A_TERM = 6e-7, 1.5e-12 -- so that the sweep is quicker up to 5 people
local ON_GMP = 1000 -- times as slow, without vector code
local SLOW_TO_PLAN_FROM = 24 -- people

---@return table
local function plans()
  return (require "roomgen.methods.paths.plans")
end

--- There are 2^n sets, with n^2 multiply-adds each, for about n^2 primes.
---@param asked Question
---@param settings Settings
---@return number
local function seconds(asked, settings)
  local start = settings.ranks == 1 and asked.kind == "prob" and START_SECONDS or 0
  local slowness = settings.arith == "gmp" and asked.kind == "integral" and ON_GMP or 1
  return start + slowness * SECONDS_A_TERM * asked.n ^ 4 * 2 ^ (asked.n - asked.n % 2)
end

--- A statistic with many programs is first tried by a plan that needs as much memory, and is quick to make.
---@param asked Question
---@param settings Settings
---@return Plan
local function statistic(asked, settings)
  local n, name = asked.n, asked.statistic
  if n >= SLOW_TO_PLAN_FROM and (name == "odd_cycles" or name == "long_odd_cycle_count") then
    local widest = name == "odd_cycles" and plans().odd_cycles(n, { n % 2 == 0 and {} or { n } })
      or plans().mean_people_on_long_odd_cycles(n)
    widest.title = name == "odd_cycles" and widest.title or ("the number of long odd cycles for n = %d"):format(n)
    if settings.is_trial or not budget.fits(widest, settings) then
      return widest
    end
  end
  return plans()[name](n)
end

---@param asked Question
---@param settings Settings
---@return string|false|nil
local function refusal(asked, settings)
  local length = asked.type and asked.type:long_even_cycle()
  local flag = asked.type and (settings.order and "--order" or settings.minimize and "--minimize")
  local reason = "[%s] has an even cycle of length %d, and path programs take only pairs and odd cycles"
  return asked.graph and not asked.type and "--method paths needs a cycle type, in which everybody ranks everybody"
    or flag and flag .. " is for elimination, so it cannot go with --method paths"
    or asked.statistic and not plans()[asked.statistic] and "no path program gives " .. asked.statistic .. " alone"
    or length and reason:format(asked.type, length)
end

---@type Method[]
return {
  {
    name = "forest",
    alias = "paths",
    summary = "the quicker formula",
    kinds = { prob = true },
    seconds = seconds,
    plan = function(asked)
      return asked.odd_cycles and plans().exact_cycles(asked.n, asked.odd_cycles)
        or plans().probability(asked.n, asked.edge_probability)
    end,
    exports = "roomgen.methods.paths.exports",
  },
  {
    name = "paths",
    summary = "for types of pairs and odd cycles",
    kinds = { integral = true, stats = true, total = true, paths = true },
    refusal = refusal,
    seconds = seconds,
    plan = function(asked, settings)
      return asked.kind == "paths" and plans().own(asked.description)
        or asked.kind == "integral" and plans().integral(asked.type)
        or asked.kind == "total" and plans().total(asked.n)
        or statistic(asked, settings)
    end,
    exports = "roomgen.methods.paths.exports",
  },
}
