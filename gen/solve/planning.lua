-- From a graph and the user's options to its plan.
local budget = require "roomgen.run.budget"
local integral = require "roomgen.plan.integral"
local list = require "roomgen.base.list"
local resolve = require "roomgen.order.resolve"
local settings = require "roomgen.run.settings"

local planning = {}

local GIVEN_ORDER_DOUBT = 4 -- the model is fitted to good orders, and a user's own deserves more patience
local LATE_DOUBT = 0.6 -- for a second order, when the first had too many states

---@class PlanOptions: OrderOptions, Settings
---@field is_to_run? boolean so the exact figures of a plan that is far over the memory budget do not matter

---@param graph Graph
---@param options PlanOptions completed
---@param doubt? number of the model's verdict that a plan is hopeless
---@return Plan
---@return number? excess if it is hopeless
local function plan_as_asked(graph, options, doubt)
  local order = resolve.order(graph, options)
  if not graph.sums_permutations then
    return integral.plan(graph, order)
  end
  local is_searched = (options.order or "auto") == "auto" or options.order == "anneal"
  local memory = options.is_to_run and options.memory or math.huge
  return require("roomgen.order.outlook").plan(graph, order, memory, doubt or is_searched and 1 or GIVEN_ORDER_DOUBT)
end

--- Left to itself, this searches for a lean order if the quickest is over the memory budget.
---@param graph Graph
---@param options PlanOptions
---@return Plan
function planning.plan(graph, options)
  options = settings.complete(options)
  local quickest, excess = plan_as_asked(graph, options)
  if (options.order or "auto") ~= "auto" or options.minimize then
    return quickest
  end
  local schedule = budget.schedule(quickest, options, 1)
  local is_far_over = schedule.peak_bytes > 1e6 * options.memory or (excess or 0) > 30 -- no order gains that much
  if schedule.fits or is_far_over then
    return quickest
  end
  local pressed = list.with(options, { minimize = "memory", unfit = quickest.order, is_to_run = true })
  local leanest = plan_as_asked(graph, pressed, quickest.is_estimate and LATE_DOUBT)
  local lean = budget.schedule(leanest, options, 1)
  local says_what_is_needed = not graph.type and not leanest.is_estimate and lean.peak_bytes < schedule.peak_bytes
  return (lean.fits or says_what_is_needed) and leanest or quickest
end

return planning
