-- Checks of p_n, each by a route of its own.
local budget = require "roomgen.run.budget"
local cycle_type = require "roomgen.model.cycle_type"
local errors = require "roomgen.base.errors"
local evaluate = require "roomgen.run.evaluate"
local export = require "roomgen.emit.export"
local integral = require "roomgen.plan.integral"
local integrand = require "roomgen.model.integrand"
local list = require "roomgen.base.list"
local native = require "roomgen.native"
local network = require "roomgen.model.network"
local published = require "roomgen.solve.published"
local quantity = require "roomgen.solve.quantity"
local questions = require "roomgen.plan.paths.questions"
local rational = require "roomgen.base.rational"
local simulate = require "roomgen.solve.simulate"
local sweep = require "roomgen.plan.sweep"

local verify = {}

-- Where a check would take more than about half a minute. --thorough lifts these.
local MAX_PEOPLE = { table = 20, types = 24, second_order = 18, gmp = 17, textbook = 12 }
local SAMPLES, SIGMAS = 1000000, 5
local TOTAL = "the paths' total at t = 1 is 1"

---@class Trial
---@field n integer
---@field settings Settings|{seed: integer?, thorough: boolean?}
---@field sweep? Plan if it fits
---@field no_sweep? string why it does not
---@field forest Plan
---@field p Rational by the sweep, or else by the forest
---@field sums? {direct: Rational, complement: Rational}

---@param trial Trial
---@param kind string
local function require_affordable(trial, kind)
  if trial.n > MAX_PEOPLE[kind] and not trial.settings.thorough then
    errors.over_limit("too dear above n = %d; --thorough runs it", MAX_PEOPLE[kind])
  end
end

---@param trial Trial
---@param value Rational
---@return boolean passed
---@return string? detail
local function agrees(trial, value)
  return value == trial.p, value ~= trial.p and ("%s, but the first run gave %s"):format(value, trial.p) or nil
end

---@param trial Trial
---@return Plan
local function sweep_of(trial)
  return trial.sweep or errors.over_limit("%s", trial.no_sweep)
end

---@param total Rational
---@return boolean passed
---@return string? detail
local function is_one(total)
  return total == rational(1), total ~= rational(1) and "the total is " .. total or nil
end

---@param trial Trial
---@return {direct: Rational, complement: Rational}
local function sums_over_types(trial)
  require_affordable(trial, "table")
  if not trial.sums then
    local values = quantity.compute(quantity.types(trial.n, nil, trial.settings), trial.settings)
    trial.sums = quantity.sums(cycle_type.all(trial.n), values)
  end
  return trial.sums
end

---@param trial Trial
---@return Settings
local function with_other_primes(trial)
  local set = trial.settings.prime_set % native.prime_sets + 1
  return list.with(trial.settings, { prime_set = set, arith = "modular" })
end

---@param trial Trial
---@return Settings
local function on_gmp(trial)
  local settings = list.with(trial.settings, { arith = "gmp" })
  settings.scratch = nil
  return settings
end

--- Longest cycle first, each from both ends in turn, which takes other steps than a walk does.
---@param graph Graph
---@return integer[]
local function from_both_ends(graph)
  local order = {}
  for index = #graph.cycles, 1, -1 do
    local cycle = list.join(graph.cycles[index])
    while #cycle > 0 do
      order[#order + 1] = table.remove(cycle, #cycle % 2 == 0 and 1 or #cycle)
    end
  end
  return order
end

--- Pairs only, one long odd cycle, and two short ones; each filled up with pairs and a fixed point.
---@param n integer
---@return CycleType[]
local function sample_types(n)
  local types = {}
  for _, odd in ipairs({ {}, n >= 3 and { n - 1 + n % 2 } or nil, n >= 8 and { 3, 5 } or nil }) do
    local left = n - list.sum(odd)
    types[#types + 1] = cycle_type.new(list.join(odd, left > 0 and cycle_type.matchings(left).lengths or {}))
  end
  return types
end

---@param trial Trial
---@return boolean passed
---@return string detail
local function paths_agree(trial)
  require_affordable(trial, "types")
  local types = sample_types(trial.n)
  for _, type in ipairs(types) do
    local eliminated = evaluate.plan(integral.plan(integrand.of_type(type), list.range(1, trial.n)), trial.settings)[1]
    local by_paths = evaluate.plan(questions.integral(type), trial.settings)[1]
    if by_paths ~= eliminated then
      return false, ("P([%s]) is %s by paths, but %s by elimination"):format(type, by_paths, eliminated)
    end
  end
  return true, "[" .. table.concat(list.map(types, tostring), "], [") .. "]"
end

---@type {name: string, run: fun(trial: Trial): boolean, string?}[]
local CHECKS = {
  {
    name = "the two sums add up to 1",
    run = function(trial)
      local sums = sums_over_types(trial)
      return is_one(sums.direct + sums.complement)
    end,
  },
  {
    name = "sweep equals the sum over types",
    run = function(trial)
      sweep_of(trial)
      return agrees(trial, sums_over_types(trial).direct)
    end,
  },
  {
    name = "the sweep's total is 1",
    run = function(trial)
      local parts = evaluate.plan(sweep.total(trial.n), trial.settings)
      return is_one(parts[1] + parts[2])
    end,
  },
  {
    name = "the sweep with other primes agrees",
    run = function(trial)
      return agrees(trial, evaluate.plan(sweep_of(trial), with_other_primes(trial))[1])
    end,
  },
  {
    name = "the forest agrees with the sweep",
    run = function(trial)
      sweep_of(trial)
      return agrees(trial, evaluate.plan(trial.forest, trial.settings)[1])
    end,
  },
  {
    name = "the forest with other primes agrees",
    run = function(trial)
      return agrees(trial, evaluate.plan(trial.forest, with_other_primes(trial))[1])
    end,
  },
  {
    name = "the forest on GMP agrees",
    run = function(trial)
      require_affordable(trial, "gmp")
      return agrees(trial, evaluate.plan(trial.forest, on_gmp(trial))[1])
    end,
  },
  {
    name = "a second order with other primes agrees",
    run = function(trial)
      require_affordable(trial, "second_order")
      local settings = with_other_primes(trial)
      local values = quantity.compute(quantity.types(trial.n, "direct", settings, from_both_ends), settings)
      return agrees(trial, quantity.probability_from(trial.n, "direct", values))
    end,
  },
  {
    name = "GMP agrees with modular",
    run = function(trial)
      require_affordable(trial, "gmp")
      return agrees(trial, evaluate.plan(sweep_of(trial), on_gmp(trial))[1])
    end,
  },
  {
    name = "the textbook source agrees",
    run = function(trial)
      require_affordable(trial, "textbook")
      budget.check_bytes("it", export.textbook_bytes(sweep_of(trial)) + budget.base_bytes(), trial.settings)
      return agrees(trial, export.run_textbook(trial.sweep))
    end,
  },
  {
    name = "counting all instances agrees",
    run = function(trial)
      return agrees(trial, simulate.count_all(network.complete(trial.n)))
    end,
  },
  {
    name = "the published value agrees",
    run = function(trial)
      return agrees(trial, rational(published[trial.n] or errors.over_limit("there is none")))
    end,
  },
  {
    name = ("the simulation is within %d sigma"):format(SIGMAS),
    run = function(trial)
      local estimate = simulate.estimate(trial.n, list.with(trial.settings, { samples = SAMPLES })).estimate
      local p = trial.p:tonumber()
      local sigma = math.sqrt(p * (1 - p) / SAMPLES)
      local distance = estimate == p and 0 or math.abs(estimate - p) / sigma
      return distance <= SIGMAS, ("%.6f, %.1f sigma away"):format(estimate, distance)
    end,
  },
  {
    name = TOTAL,
    run = function(trial)
      return is_one(evaluate.plan(questions.total(trial.n), trial.settings)[1])
    end,
  },
  { name = "paths agree with elimination", run = paths_agree },
}

---@class Outcome
---@field n integer
---@field check string
---@field status "passed"|"failed"|"skipped"
---@field detail? string

---@param trial Trial
---@param check {name: string, run: function}
---@return Outcome
local function attempt(trial, check)
  local completed, passed, detail = pcall(check.run, trial)
  local status = completed and passed and "passed" or "failed"
  if not completed and not errors.is_error(passed) then
    error(passed, 0)
  elseif not completed then
    status, detail = passed.code == errors.OVER_LIMIT and "skipped" or "failed", passed.message
  end
  return { n = trial.n, check = check.name, status = status, detail = detail }
end

---@param n integer
---@param settings Settings completed
---@param report fun(outcome: Outcome)
function verify.run(n, settings, report)
  local trial = { n = n, settings = settings, forest = questions.probability(n) }
  local by_sweep, reason = errors.unless_over_limit(quantity.probability, n, list.with(settings, { method = "sweep" }))
  trial.sweep, trial.no_sweep = by_sweep and by_sweep.plan, reason and "the sweep for " .. reason
  local first = attempt(trial, {
    name = "the spare prime agrees",
    run = function()
      trial.p = evaluate.plan(trial.sweep or trial.forest, settings)[1]
      return true, ("p_%d = %s"):format(n, trial.p:decimal())
    end,
  })
  if first.status == "skipped" then
    errors.over_limit("%s", first.detail)
  end
  report(first)
  for _, check in ipairs(CHECKS) do
    report(
      trial.p and attempt(trial, check)
        or { n = n, check = check.name, status = "skipped", detail = "there is no value to check" }
    )
  end
end

--- Only the total of 1, modulo the first few primes: all that the largest n can afford.
---@param n integer
---@param settings Settings|{total: integer} completed
---@param report fun(outcome: Outcome)
function verify.total(n, settings, report)
  local plan, residues = questions.total(n), {}
  local primes = { table.unpack(budget.primes(plan, settings.prime_set), 1, settings.total) }
  evaluate.residues(plan, primes, settings, function(prime, found)
    residues[prime] = found[1]
  end)
  local passed, details = true, {}
  for index, prime in ipairs(primes) do
    passed, details[index] = passed and residues[prime] == 1, ("%d modulo %d"):format(residues[prime], prime)
  end
  report { n = n, check = TOTAL, status = passed and "passed" or "failed", detail = table.concat(details, ", ") }
end

return verify
