-- Chooses between the two methods of an integral: a path program, and elimination.
local budget = require "roomgen.run.budget"
local errors = require "roomgen.base.errors"
local list = require "roomgen.base.list"
local settings_module = require "roomgen.run.settings"

local integrals = { METHODS = { "paths", "elimination" } }

--- A script may use one table of options throughout, so the methods of other questions count as none.
---@param options Settings
---@return string?
local function method_of(options)
  return list.positions(integrals.METHODS)[options.method] and options.method or nil
end

---@param graph Graph
---@param options OrderOptions|Settings
---@return Plan
local function by_elimination(graph, options)
  return require("roomgen.solve.planning").plan(graph, options)
end

---@param graph Graph
---@return Plan
local function by_paths(graph)
  local made = require("roomgen.plan.paths.questions").integral(graph.type)
  made.graph = graph
  return made
end

--- The plan of the method that is asked for, and else of the elimination.
---@param graph Graph
---@param options OrderOptions|Settings
---@return Plan
function integrals.plan(graph, options)
  if method_of(options) ~= "paths" then
    return by_elimination(graph, options)
  elseif not graph.type then
    errors.bad_input("--method paths needs a cycle type, in which everybody ranks everybody; a graph is eliminated")
  elseif options.order or options.minimize then
    errors.bad_input(
      "%s is for elimination, so it cannot go with --method paths",
      options.order and "--order" or "--minimize"
    )
  end
  return by_paths(graph)
end

--- The plan of the method that is asked for, and else of the quicker that fits. That is the path
--- program, except on GMP, where it has no vector code to gain from.
---@param graph Graph
---@param options OrderOptions|Settings
---@return Plan
function integrals.quickest(graph, options)
  local has_program = graph.type and not graph.blocked and not graph.type:long_even_cycle()
  if not has_program or method_of(options) or options.order or options.minimize then
    return integrals.plan(graph, options)
  end
  local settings, planners = settings_module.complete(options), { by_paths, by_elimination }
  if settings.arith == "gmp" then
    planners = { by_elimination, by_paths }
  end
  local first = planners[1](graph, options)
  if budget.fits(first, settings) then
    return first
  end
  local second = planners[2](graph, options)
  local is_leaner = budget.schedule(second, settings, 1).peak_bytes < budget.schedule(first, settings, 1).peak_bytes
  return is_leaner and second or first
end

return integrals
