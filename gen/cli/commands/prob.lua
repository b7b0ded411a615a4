-- roomgen prob
local layouts = require "roomgen.cli.layouts"
local options = require "roomgen.cli.options"
local quantity = require "roomgen.solve.quantity"
local roomgen = require "roomgen"
local settings = require "roomgen.run.settings"

local prob = {
  summary = "The probability p_n that a stable matching exists.",
  description = "The exact probability p_n that a random instance with n people has a stable matching.",
  examples = { "prob 12", "prob 2..16 --format csv", "prob 26 --memory 6G --checkpoint p26" },
}

---@param command table
function prob.configure(command)
  command:argument("n", "The number of people, or a range like 2..12."):argname("N"):convert(options.range)
  command
    :option("--method", "One kernel for the whole sum, or either sum over cycle types.")
    :choices({ "sweep", "direct", "complement" })
    :default("sweep")
  options.format(command)
  options.running(command)
  options.checkpoint(command)
end

---@param args table
function prob.run(args)
  if args.n.first < args.n.last then -- refuse the end of a range before spending time on its start
    quantity.probability(args.n.last, args.method, settings.complete(args))
  end
  local shown = layouts.probabilities(args, args.n.is_single)
  for n = args.n.first, args.n.last do
    local value = roomgen.prob(n, args)
    if value then
      shown.add(n, args.method, value)
    end
  end
  shown.finish()
end

return prob
