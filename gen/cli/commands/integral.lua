-- roomgen integral
local answers = require "roomgen.solve.answers"
local chooser = require "roomgen.solve.chooser"
local console = require "roomgen.base.console"
local escape = require "roomgen.base.escape"
local layouts = require "roomgen.cli.layouts"
local options = require "roomgen.cli.options"

local integral = {
  summary = "The probability P(a) that one permutation is stable.",
  description = "The probability P(a) that one given permutation of a cycle type, or of a graph, is stable.",
  examples = {
    "integral 2^2,4",
    "integral 3,15 --method paths",
    "integral 3,5,2^200 --approximate",
    "integral 12 --order min-fill --digits 40",
    'integral --family king:3x3 --permutation "(1 2)(3 6 9 8 7 4 5)"',
  },
}

---@param command table
function integral.configure(command)
  options.subject(command)
  options.method(command, "the quicker that fits", "integral")
  options.add(command, "approximate order search output running scratch checkpoint shard")
end

---@param args table
function integral.run(args)
  local asked = options.question_of(args, true)
  local job, graph = chooser.choose(asked, args), asked.graph
  local shown = layouts.integrals(args, { job.plan.title })
  local value = answers.answer(job, args)
  if graph and graph.blocked then
    console.remark(
      "%s and %s are neighbours and both fixed points, so this is 0",
      escape.quoted(graph.names[graph.blocked[1]]),
      escape.quoted(graph.names[graph.blocked[2]])
    )
  end
  if value then
    shown.add(job.plan.title, value)
  end
  shown.finish()
end

return integral
