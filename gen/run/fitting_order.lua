-- Plans a graph in the order that the user asks for, or else in one that fits the memory.
local budget = require "roomgen.run.budget"
local list = require "roomgen.base.list"
local resolve = require "roomgen.order.resolve"

local fitting_order = {}

local LATE_DOUBT = 0.6 -- for a second order, when the first had too many states

--- A hopeless plan comes with how many times over the limits it seems to be; `doubt` widens those.
---@alias PlanInOrder fun(graph: Graph, order: integer[], options: Settings, doubt: number?): Plan, number?

--- Left to itself, this searches for a lean order if the quickest is over the memory budget.
---@param graph Graph
---@param options Settings completed
---@param plan_in PlanInOrder
---@return Plan
function fitting_order.plan(graph, options, plan_in)
  local quickest, excess = plan_in(graph, resolve.order(graph, options), options)
  if (options.order or "auto") ~= "auto" or options.minimize then
    return quickest
  end
  local schedule = budget.schedule(quickest, options, 1)
  local is_far_over = schedule.peak_bytes > 1e6 * options.memory or (excess or 0) > 30 -- no order gains that much
  if schedule.fits or is_far_over then
    return quickest
  end
  local pressed = list.with(options, { minimize = "memory", unfit = quickest.order, is_to_run = true })
  local leanest = plan_in(graph, resolve.order(graph, pressed), pressed, quickest.is_estimate and LATE_DOUBT or nil)
  local lean = budget.schedule(leanest, options, 1)
  local says_what_is_needed = not graph.type and not leanest.is_estimate and lean.peak_bytes < schedule.peak_bytes
  return (lean.fits or says_what_is_needed) and leanest or quickest
end

return fitting_order
