-- From a graph and the user's options to its plan.
local budget = require "roomgen.run.budget"
local integral = require "roomgen.plan.integral"
local resolve = require "roomgen.order.resolve"
local settings = require "roomgen.run.settings"

local planning = {}

--- Left to itself, this takes the leanest order if the quickest is over the memory budget.
---@param graph Graph
---@param options OrderOptions|Settings
---@return Plan
function planning.plan(graph, options)
  local planner = graph.sums_permutations and require "roomgen.plan.whole_graph" or integral
  local quickest = planner.plan(graph, resolve.order(graph, options))
  if (options.order or "auto") ~= "auto" or options.minimize then
    return quickest
  end
  local completed = settings.complete(options)
  local schedule = budget.schedule(quickest, completed, 1)
  if schedule.fits or schedule.peak_bytes > 1e6 * completed.memory then -- no order gains that much
    return quickest
  end
  local leanest = planner.plan(graph, resolve.order(graph, { minimize = "memory" }))
  return budget.fits(leanest, completed) and leanest or quickest
end

return planning
