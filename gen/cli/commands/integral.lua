-- roomgen integral
local console = require "roomgen.base.console"
local escape = require "roomgen.base.escape"
local integrals = require "roomgen.solve.integrals"
local integrand = require "roomgen.model.integrand"
local layouts = require "roomgen.cli.layouts"
local options = require "roomgen.cli.options"
local roomgen = require "roomgen"

local integral = {
  summary = "The probability P(a) that one permutation is stable.",
  description = "The exact probability P(a) that one given permutation of a cycle type, or of a graph, is stable.",
  examples = {
    "integral 2^2,4",
    "integral 3,15 --method paths",
    "integral 12 --order min-fill --digits 40",
    'integral --family king:3x3 --permutation "(1 2)(3 6 9 8 7 4 5)"',
  },
}

---@param command table
function integral.configure(command)
  options.subject(command)
  command
    :option("--method", "paths takes types of pairs and odd cycles (default: the quicker that fits).")
    :choices(integrals.METHODS)
  options.order(command)
  options.format(command)
  options.running(command)
  options.scratch(command)
  options.checkpoint(command)
end

---@param args table
function integral.run(args)
  local graph = options.graph_of(args, true)
  local value = roomgen.integral(graph, args)
  if graph.blocked and not graph.type then
    console.remark(
      "%s and %s are neighbours and both fixed points, so this is 0",
      escape.quoted(graph.names[graph.blocked[1]]),
      escape.quoted(graph.names[graph.blocked[2]])
    )
  end
  if value then
    layouts.integrals({ { title = integrand.title(graph), value = value } }, args)
  end
end

return integral
