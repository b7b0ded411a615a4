-- Tells early that a plan of p(G) is hopeless. Listing its states to find that out takes many seconds.
local list = require "roomgen.base.list"
local states = require "roomgen.plan.states"
local tree = require "roomgen.order.tree"
local treewidth = require "roomgen.model.treewidth"
local whole_graph = require "roomgen.plan.whole_graph"

local outlook = { MARGIN = 1.5 } -- what the model's moves may be out by

local TRIAL_MOVES = 2e5
local MEMORY_MARGIN = 3
local SAFE = 0.4 -- times the limits with their margins; such an order is listed without a trial

--- The model's work against the true work, as far as the states were listed.
---@param trial Plan
---@param forecast Forecast
---@return number
local function correction(trial, forecast)
  local exact, expected = 1, 1
  for index, row in ipairs(trial.rows) do
    local last = row.steps[#row.steps].moves
    if last and last.packed then
      exact, expected = exact + row.work, expected + forecast.work_at[trial.order[index]]
    end
  end
  return exact / expected
end

--- A trial lists only the first few states. It stands as the plan, with upper estimates, if the model
--- says that the order is near the limits, and well over them once the trial has corrected it.
---@param graph Graph
---@param order integer[]
---@param memory number bytes beyond which exact figures are of no use
---@param doubt number widens the margins
---@return Plan
function outlook.plan(graph, order, memory, doubt)
  local allowance, width = graph.atlas.allowance, treewidth.width(graph, order)
  if allowance <= TRIAL_MOVES or states.possible(width) * graph.n < TRIAL_MOVES / 10 then
    return whole_graph.plan(graph, order)
  end
  local shape = tree.of(graph)
  local forecast = width <= states.MAX_SLOTS and shape:set(order) and shape:forecast(order)
  local excess = forecast
    and math.max(forecast.moves / allowance / outlook.MARGIN, 4 * forecast.memory / memory / MEMORY_MARGIN) / doubt
  if excess and excess < SAFE then
    return whole_graph.plan(graph, order)
  end
  local trial = whole_graph.plan(list.with(graph, { atlas = states.atlas(TRIAL_MOVES, graph.atlas) }), order)
  local is_hopeless = not forecast or excess * correction(trial, forecast) > 1
  return trial.is_estimate and is_hopeless and list.with(trial, { graph = graph }) or whole_graph.plan(graph, order)
end

return outlook
