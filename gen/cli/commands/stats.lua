-- roomgen stats
local chooser = require "roomgen.solve.chooser"
local errors = require "roomgen.base.errors"
local files = require "roomgen.base.files"
local list = require "roomgen.base.list"
local options = require "roomgen.cli.options"
local plot = require "roomgen.cli.plot"
local sizes = require "roomgen.cli.sizes"
local statistics = require "roomgen.solve.statistics"
local stats_module = require "roomgen.solve.stats"
local stats_layout = require "roomgen.cli.stats_layout"

local stats = {
  summary = "Odd cycles, stable matchings and partners' ranks.",
  description = "The exact distribution of an instance's odd cycles, mean numbers of stable matchings and"
    .. " permutations, and the rank of a partner. A fixed point is an odd cycle of length 1; a long one has length 3"
    .. " or more.",
  examples = {
    "stats 12",
    "stats 4..14:2 --format json",
    "stats 1000 --approximate",
    "stats 12 --plot cycles.svg",
    "stats 18 --only long_odd_cycle_count,mean_partner_rank",
  },
}

---@param command table
function stats.configure(command)
  options.sizes(command)
  command
    :option("--only", "Compute just these fields, by their JSON names; this reaches much further.")
    :argname("FIELD,...")
    :count("*")
  command:option("--plot", "Draw the law that --only names, or else that of the odd cycles."):argname("FILE.svg")
  command
    :option("--method", "With --approximate: force this method.")
    :choices(list.pluck(chooser.approximate_methods("stats"), "name"))
  options.add(command, "approximate output running scratch checkpoint shard")
end

---@param args table
---@return Statistic
local function law_to_draw(args)
  local laws = list.filter(
    statistics.fields(args.only or args.approximate and "long_odd_cycle_count" or "odd_cycles"),
    function(field)
      return field.outcome
    end
  )
  if #laws ~= 1 then
    errors.bad_input(
      "--plot draws one law, and --only names %d; the laws are odd_cycles, odd_cycle_count, long_odd_cycle_count"
        .. " and partner_rank",
      #laws
    )
  elseif #args.n > 1 then
    errors.bad_input("--plot draws the law of one size")
  elseif laws[1].name == "partner_rank" and args.n[1] == 1 then
    errors.bad_input("one person has no partner, so there is no rank to draw")
  end
  return laws[1]
end

---@param args table
function stats.run(args)
  args.only = args.only[1] and args.only or nil
  local law, last = args.plot and law_to_draw(args), nil
  local shown, largest = stats_layout.new(args, args.n.is_single), sizes.largest(args.n)
  local prepared = { [largest] = stats_module.prepare(largest, args) } -- refuses before any run
  for _, n in ipairs(args.checkpoint and args.n or {}) do -- so that a merge misses the sizes that were not reached
    (prepared[n] or stats_module.prepare(n, args)).request()
  end
  for _, n in ipairs(args.n) do
    local found = (prepared[n] or stats_module.prepare(n, args)).compute()
    if found then
      shown.add(found, statistics.asked(args))
    end
    last = found
  end
  shown.finish()
  if last and law then
    files.save(args.plot, plot.distribution(last, law))
  end
end

return stats
