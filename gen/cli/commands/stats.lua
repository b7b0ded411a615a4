-- roomgen stats
local errors = require "roomgen.base.errors"
local files = require "roomgen.base.files"
local list = require "roomgen.base.list"
local options = require "roomgen.cli.options"
local plot = require "roomgen.cli.plot"
local roomgen = require "roomgen"
local statistics = require "roomgen.solve.statistics"
local stats_layout = require "roomgen.cli.stats_layout"

local stats = {
  summary = "Odd cycles, stable matchings and partners' ranks, exactly.",
  description = "The exact distribution of an instance's odd cycles, mean numbers of stable matchings and"
    .. " permutations, and the rank of a partner. A fixed point is an odd cycle of length 1; a long one has length 3"
    .. " or more.",
  examples = {
    "stats 12",
    "stats 14 --format json",
    "stats 12 --plot cycles.svg",
    "stats 18 --only long_odd_cycle_count,mean_partner_rank",
  },
}

---@param command table
function stats.configure(command)
  command:argument("n", "The number of people."):argname("N"):convert(options.people)
  command
    :option("--only", "Compute just these fields, by their JSON names; this reaches much further.")
    :argname("FIELD,...")
    :count("*")
  command:option("--plot", "Draw the law that --only names, or else that of the odd cycles."):argname("FILE.svg")
  options.add(command, "output running scratch checkpoint shard")
end

---@param args table
---@return Statistic
local function law_to_draw(args)
  local laws = list.filter(statistics.fields(args.only or "odd_cycles"), function(field)
    return field.outcome
  end)
  if #laws ~= 1 then
    errors.bad_input(
      "--plot draws one law, and --only names %d; the laws are odd_cycles, odd_cycle_count, long_odd_cycle_count"
        .. " and partner_rank",
      #laws
    )
  elseif laws[1].name == "partner_rank" and args.n == 1 then
    errors.bad_input("one person has no partner, so there is no rank to draw")
  end
  return laws[1]
end

---@param args table
function stats.run(args)
  args.only = args.only[1] and args.only or nil
  local law = args.plot and law_to_draw(args)
  local found = roomgen.stats(args.n, args)
  if found then
    stats_layout.show(found, statistics.fields(args.only), args)
  end
  if found and law then
    files.save(args.plot, plot.distribution(found, law))
  end
end

return stats
