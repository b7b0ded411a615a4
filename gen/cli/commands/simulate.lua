-- roomgen simulate
local formats = require "roomgen.cli.formats"
local layouts = require "roomgen.cli.layouts"
local list = require "roomgen.base.list"
local options = require "roomgen.cli.options"
local question = require "roomgen.model.question"
local roomgen = require "roomgen"

local simulate = {
  summary = "Estimate p_n or p(G) from random instances.",
  description = "Draws random instances, solves them with Irving's algorithm, and gives the solvable share with its"
    .. " standard error. A seed gives the same answer on any number of threads.",
  examples = {
    "simulate 20",
    "simulate 100 --edge-probability 0.1 --samples 2000 --seed 7",
    "simulate --family king:8x8 --samples 10000 --format json",
  },
}

local COLUMNS = {
  { key = "n" },
  { key = "estimate" },
  { key = "sigma" },
  { key = "samples" },
  { key = "solvable" },
  { key = "seed" },
}

---@param command table
function simulate.configure(command)
  command:argument("n", "The number of people."):argname("N"):args("?"):convert(options.people)
  options.add(command, "edge-probability graph family reading")
  command:option("--samples", "Instances (default: 1e6 up to 32 people, and fewer above)."):argname("K")
  options.add(command, "seed format threads memory", { "text", "json", "csv", "latex" })
end

---@param args table
function simulate.run(args)
  options.require_one { { "a number of people", args.n }, { "--graph", args.graph }, { "--family", args.family } }
  local network = options.network_of(args)
  local found = roomgen.simulate(network or args.n, args)
  found.n = network and network.n or args.n
  found.edge_probability = args.edge_probability
  local columns = list.join(COLUMNS, { found.edge_probability and layouts.EDGE_PROBABILITY })
  local stream = formats.stream(columns, args, true)
  stream.add(
    found,
    ("%s ≈ %.7f ± %.7f (%d of %d instances are solvable; seed %d)"):format(
      network and "p(" .. network.name .. ")" or question.title(found),
      found.estimate,
      found.sigma,
      found.solvable,
      found.samples,
      found.seed
    )
  )
  stream.finish()
end

return simulate
