-- Compiles a plan, runs it, and gives exact fractions.
local budget = require "roomgen.run.budget"
local emit = require "roomgen.emit.kernel"
local errors = require "roomgen.base.errors"
local list = require "roomgen.base.list"
local native = require "roomgen.native"
local progress = require "roomgen.base.progress"
local settings_module = require "roomgen.run.settings"

local evaluate = {}

---@alias Residues table<integer, integer[]> by prime, one for each result

---@param plan Plan
---@param backend string
---@return userdata
local function compile(plan, backend)
  local kernel, reason = native.compile(emit.kernel(plan), backend)
  return kernel or errors.failed("cannot compile the kernel: %s", reason)
end

---@param plan Plan
---@param job? userdata
---@param reason? string
---@return userdata
local function started(plan, job, reason)
  return job or errors.over_limit("the system refused the memory or a thread for %s: %s", plan.title, reason)
end

---@param plan Plan
---@param settings Settings
---@return Rational[]
local function on_gmp(plan, settings)
  budget.check(plan, settings)
  local done_at_release, work = { [0] = 0 }, 0
  for _, step in ipairs(plan.steps) do
    work = work + step.work
    for _ = 1, #step.releases do
      done_at_release[#done_at_release + 1] = work / math.max(plan.work, 1)
    end
  end
  local kernel <close> = compile(plan, "gmp")
  local job <close> = started(plan, native.start_gmp(kernel, plan.results, #plan.messages))
  local bar <close> = not settings.progress and progress.new(plan.title)
  while true do
    local released, results = job:fractions(progress.INTERVAL)
    if results then
      native.trim_memory()
      return results
    elseif bar then
      bar:update(done_at_release[released])
    end
  end
end

--- Runs the plan modulo these primes.
---@param plan Plan
---@param primes integer[]
---@param settings Settings completed
---@param on_finished fun(prime: integer, residues: integer[])
---@return integer work the multiply-adds that the runtime counted
function evaluate.residues(plan, primes, settings, on_finished)
  budget.check(plan, settings)
  local schedule = budget.schedule(plan, settings, #primes)
  local kernel <close> = compile(plan, settings.isa)
  local job <close> = started(
    plan,
    native.start_modular(kernel, plan.results, plan.arena, primes, schedule.primes_at_once, schedule.threads)
  )
  local bar <close> = not settings.progress and progress.new(plan.title, settings.advice)
  local finished = 0
  while true do
    local work, prime, residues = job:next_prime(progress.INTERVAL)
    if prime then
      on_finished(prime, residues)
      finished = finished + 1
    end
    if finished == #primes then
      return work
    elseif bar then
      bar:update(work / math.max(plan.work * #primes, 1))
    end
  end
end

--- A value between -m and m is found as (value + m) / 2m, which lies in [0, 1].
---@param limits {bound: Rational, magnitude: Rational?}
---@param primes integer[]
---@param residues integer[] modulo each
---@return Rational?
local function within(limits, primes, residues)
  local magnitude = limits.magnitude
  if not magnitude then
    return native.reconstruct(limits.bound, primes, residues)
  end
  local shifted = {}
  for index, prime in ipairs(primes) do
    shifted[index] = native.residue((residues[index] + magnitude) / (2 * magnitude), prime) or 0
  end
  local share = native.reconstruct(2 * magnitude * limits.bound, primes, shifted)
  local value = share and (2 * share - 1) * magnitude
  return value and (value * limits.bound):denominator() <= 1 and value or nil
end

--- Chinese remaindering under the bound. The last prime is the spare one.
---@param limits {title: string, bound: Rational, magnitude: Rational?, is_own: boolean?} such as a plan
---@param primes integer[]
---@param residues Residues
---@return Rational[]
function evaluate.reconstruct(limits, primes, residues)
  return list.map(list.range(1, #residues[primes[1]]), function(index)
    local column = list.map(primes, function(prime)
      return residues[prime][index]
    end)
    return within(limits, primes, column)
      or errors.failed(
        "the spare prime disagrees for %s: %s",
        limits.title,
        limits.is_own and "the stated denominator is no multiple of the true one, or the value is beyond the magnitude"
          or "a residue is wrong, so there is no result; try another --prime-set"
      )
  end)
end

---@param plan Plan
---@param settings? Settings
---@return Rational[] results
---@return integer? work the multiply-adds that the runtime counted for one prime
function evaluate.plan(plan, settings)
  settings = settings_module.complete(settings)
  if settings.arith == "gmp" then
    return on_gmp(plan, settings)
  end
  local primes, residues = budget.primes(plan, settings.prime_set), {}
  local work = evaluate.residues(plan, primes, settings, function(prime, found)
    residues[prime] = found
  end)
  return evaluate.reconstruct(plan, primes, residues), work // #primes
end

return evaluate
