-- roomgen simulate
local errors = require "roomgen.base.errors"
local estimates = require "roomgen.solve.estimates"
local estimates_layout = require "roomgen.cli.estimates_layout"
local formats = require "roomgen.cli.formats"
local layouts = require "roomgen.cli.layouts"
local list = require "roomgen.base.list"
local options = require "roomgen.cli.options"
local question = require "roomgen.model.question"
local roomgen = require "roomgen"

local simulate = {
  summary = "Estimate p_n, p(G) or the statistics from random instances.",
  description = "Draws random instances, solves them with Irving's algorithm, and gives the solvable share with its"
    .. " standard error. A seed gives the same answer on any number of threads.",
  examples = {
    "simulate 20",
    "simulate 100 --edge-probability 0.1 --samples 2000 --seed 7",
    "simulate --family king:8x8 --samples 10000 --format json",
    "simulate 50 --stats --samples 2000",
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
local INTERVAL = { key = "interval", title = "95% interval", show = estimates_layout.interval }

---@param command table
function simulate.configure(command)
  command:argument("n", "The number of people."):argname("N"):args("?"):convert(options.people)
  options.add(command, "edge-probability graph family reading")
  command:flag("--stats", "Estimate the fields of `stats`, and the law and variance of the number of stable matchings.")
  command:option("--only", "With --stats: just these fields, by their JSON names."):argname("FIELD,..."):count("*")
  command:option("--samples", "Instances (default: 1e6 up to 32 people, and fewer above)."):argname("K")
  options.add(command, "seed format threads memory", { "text", "json", "csv", "latex" })
end

--- As in "0.9629000 ± 0.0001890".
---@param found SolvableShare
---@return string
local function share_text(found)
  return ("%.7f"):format(found.estimate)
    .. (found.sigma > 0 and " ± " .. estimates_layout.decimal(found.sigma) or "")
    .. (
      estimates.is_extreme(found.solvable, found.samples)
        and ", 95% interval " .. estimates_layout.interval(found.interval)
      or ""
    )
end

---@param args table
function simulate.run(args)
  options.require_one { { "a number of people", args.n }, { "--graph", args.graph }, { "--family", args.family } }
  args.only = args.only[1] and (args.stats and args.only or errors.bad_input("--only needs --stats"))
  local network = options.network_of(args)
  local found = roomgen.simulate(network or args.n, args)
  found.n = network and network.n or args.n
  found.edge_probability = args.edge_probability
  if args.stats then
    return estimates_layout.show(found, require("roomgen.solve.sampled_statistics").fields(args.only), args)
  end
  local columns = list.join(COLUMNS, { found.edge_probability and layouts.EDGE_PROBABILITY }, { INTERVAL })
  local stream = formats.stream(columns, args, true)
  stream.add(
    found,
    ("%s ≈ %s (%d of %d instances are solvable; seed %d)"):format(
      network and "p(" .. network.name .. ")" or question.title(found),
      share_text(found),
      found.solvable,
      found.samples,
      found.seed
    )
  )
  stream.finish()
end

return simulate
