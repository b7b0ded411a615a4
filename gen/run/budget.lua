-- Fits a plan into the memory that it may use.
local emit = require "roomgen.emit.kernel"
local errors = require "roomgen.base.errors"
local escape = require "roomgen.base.escape"
local native = require "roomgen.native"
local units = require "roomgen.base.units"

local budget = { MAX_PEOPLE = native.max_nodes + 1 } -- with a fixed point

-- Upper estimates of everything but the messages.
budget.PROGRAM_BYTES = 8 * 2 ^ 20
budget.THREAD_BYTES = 2 ^ 19
local STEP_BYTES = 3 * 2 ^ 10 -- the plan, its C text and the compiled call

local BYTES_BESIDE_THE_HEAP = 7 * 2 ^ 20 -- the program, libtcc, and the heap's first page
local LEAST_HEAP = 2 ^ 20 -- enough to work out what a run would need, and to say so

local enforced

--- From here on Lua's own memory counts too: what reading, planning and printing take.
---@param memory number
function budget.enforce(memory)
  enforced = memory
  native.limit_heap(math.max(memory - BYTES_BESIDE_THE_HEAP, LEAST_HEAP))
end

--- What the process holds before a run starts.
---@return number
function budget.base_bytes()
  return math.max(budget.PROGRAM_BYTES, enforced and BYTES_BESIDE_THE_HEAP + native.heap_bytes() or 0)
end

--- The message for Lua's own error of that kind.
---@return string
function budget.explain_exhaustion()
  if not enforced or not native.limit_heap() then
    return "out of memory"
  end
  local needed = units.bytes(math.max(enforced, BYTES_BESIDE_THE_HEAP) + LEAST_HEAP)
  return ("reading and planning need some %s of memory or more, over the budget of %s (--memory)"):format(
    needed,
    units.bytes(enforced)
  )
end

---@class Schedule
---@field primes_at_once integer
---@field threads integer
---@field peak_bytes number
---@field fits boolean

--- A random graph's value needs the primes at which its edge probability has a square root.
---@param value {bound: Rational, magnitude: Rational?, edge_probability: Rational?} such as a plan
---@param set integer
---@return integer[]
function budget.primes(value, set)
  local p = value.edge_probability
  local numerators = value.magnitude and 2 * value.magnitude * value.bound or value.bound
  return native.primes(numerators, set, p and p > 0 and p:numerator() * p:denominator() or nil)
    or errors.over_limit("the denominator needs more primes than a set has, or than the limit of %d", native.max_primes)
end

--- Follows each message's denominator as runtime/gmp/elimination.c forms it. A numerator is the denominator
--- times a value of the integrand's factors at nodes, times the Vandermonde product of the row.
---@param plan Plan
---@return number
local function gmp_bytes(plan)
  local bits, bytes, held, peak = {}, {}, 0, 0
  for _, step in ipairs(plan.steps) do
    local total = 0
    for _, input in ipairs(step.inputs) do
      total = step.op == "product" and total + bits[input] or math.max(total, bits[input])
    end
    local nodes = step.inputs[1] and step.inputs[1].nodes or 0
    if step.op == "pull" or step.op:find("^walk") or step.op == "close" then
      total = total + nodes * math.log(math.max(nodes / 2.5, 1), 2)
    end
    if step.op == "integrate" or step.op:find("^walk") or step.op == "close" then
      total = total + 1.5 * (plan.degree + 3)
    end
    for _, m in ipairs({ step.out, step.scratch }) do
      bits[m] = math.max(bits[m] or 0, total)
      local factors = m.bulk * (m.nodes - m.bulk / 2) * math.log(m.nodes + 1, 2) + m.nodes * m.nodes / 4
      local size = m.values * (64 + (bits[m] + factors) / 8)
      held, bytes[m] = held + size - (bytes[m] or 0), size
    end
    peak = math.max(peak, held)
    for _, m in ipairs(step.releases) do
      held = held - bytes[m]
    end
  end
  return peak
end

--- As many primes at once as there are threads and room for; other threads share their steps.
---@param plan Plan
---@param settings Settings completed
---@param primes integer how many are to run
---@return Schedule
function budget.schedule(plan, settings, primes)
  local planned = #plan.steps * STEP_BYTES + (plan.table_bytes or 0)
  local base = math.max(budget.PROGRAM_BYTES + planned, budget.base_bytes() + planned / 4) -- the rest is in the heap
  local each = settings.arith == "gmp" and (plan.gmp_bytes or gmp_bytes(plan))
    or -((4 * plan.arena + native.table_bytes) // -native.page_bytes) * native.page_bytes
  local threads, at_once = 1, 1
  if settings.arith == "modular" and base + each < settings.memory then
    local room = (settings.memory - base - each) // budget.THREAD_BYTES
    threads = math.floor(math.max(1, math.min(settings.threads, room)))
    room = (settings.memory - base - threads * budget.THREAD_BYTES) // each
    at_once = math.floor(math.max(1, math.min(threads, primes, room)))
  end
  local peak = base + at_once * each + threads * budget.THREAD_BYTES
  local fits = peak <= settings.memory and not plan.is_estimate
  return { primes_at_once = at_once, threads = threads, peak_bytes = peak, fits = fits }
end

---@param plan Plan
---@param settings Settings completed
---@return boolean
function budget.fits(plan, settings)
  return budget.schedule(plan, settings, 1).fits
end

---@param title string
---@param bytes number
---@param settings Settings completed
function budget.check_bytes(title, bytes, settings)
  if bytes > settings.memory or bytes ~= bytes then
    errors.over_limit(
      "%s needs at least %s of memory, over the budget of %s (--memory)",
      title,
      units.bytes(bytes),
      units.bytes(settings.memory)
    )
  end
end

--- Raises the reason why a plan cannot run, if there is one.
---@param plan Plan
---@param settings Settings completed
---@param title? string of a larger job that needs at least this plan
function budget.check(plan, settings, title)
  if plan.is_estimate then
    errors.over_limit("%s, and the budget is %s (--memory)", emit.estimate_only(plan), units.bytes(settings.memory))
  end
  title = escape.brief(title or plan.title)
  local subject = plan.width and ("%s has width %d, and"):format(title, plan.width) or title
  budget.check_bytes(subject, budget.schedule(plan, settings, 1).peak_bytes, settings)
  if plan.degree >= native.max_degree then
    errors.over_limit(
      "%s has a vertex with %d factors, over the limit of %d",
      title,
      plan.degree,
      native.max_degree - 1
    )
  end
  for _, message in ipairs(plan.messages) do
    if (plan.nodes or message.nodes) > native.max_nodes or message.bulk > 0 and plan.degree > native.max_nodes then
      errors.over_limit("%s is over the limit of %d people in a dense graph", title, native.max_nodes)
    end
  end
end

return budget
