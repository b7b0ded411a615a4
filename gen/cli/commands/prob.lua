-- roomgen prob
local cycle_type = require "roomgen.model.cycle_type"
local layouts = require "roomgen.cli.layouts"
local list = require "roomgen.base.list"
local options = require "roomgen.cli.options"
local quantity = require "roomgen.solve.quantity"
local settings = require "roomgen.run.settings"

local prob = {
  summary = "The probability p_n that a stable matching exists.",
  description = "The exact probability p_n that a random instance with n people has a stable matching.",
  examples = {
    "prob 12",
    "prob 2..16 --format csv",
    "prob 10 --edge-probability 1/2",
    "prob 11 --odd-cycles 1,3,5",
    "prob 30 --memory 6G --checkpoint p30",
  },
}

---@param command table
function prob.configure(command)
  command:argument("n", "The number of people, or a range like 2..12."):argname("N"):convert(options.range)
  command
    :option("--method", "The formula (default: the quicker of forest and sweep that fits). paths means forest.")
    :choices(list.join(quantity.METHODS, { "paths" }))
  options.variants_of_probability(command)
  options.format(command)
  options.running(command)
  options.scratch(command)
  options.checkpoint(command)
end

---@param args table
function prob.run(args)
  local completed = settings.complete(args)
  local last = quantity.probability(args.n.last, completed) -- refuses the end of a range before its start is run
  for n = args.n.first, completed.odd_cycles and args.n.last or 0 do
    cycle_type.check_odd_cycles(n, completed.odd_cycles)
  end
  for n = args.n.first, args.n.last do
    quantity.request_probability(n, completed)
  end
  local shown = layouts.probabilities(args, args.n.is_single, { completed })
  for n = args.n.first, args.n.last do
    local wanted = n == args.n.last and last or quantity.probability(n, completed)
    local values = quantity.compute(wanted, completed)
    if values then
      shown.add(n, wanted.method, quantity.probability_from(n, wanted.method, values), completed)
    end
  end
  shown.finish()
end

return prob
