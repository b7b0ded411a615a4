-- roomgen stats
local files = require "roomgen.base.files"
local formats = require "roomgen.cli.formats"
local list = require "roomgen.base.list"
local options = require "roomgen.cli.options"
local plot = require "roomgen.cli.plot"
local roomgen = require "roomgen"

local stats = {
  summary = "Odd cycles and counts of stable matchings, exactly.",
  description = "The exact distribution of an instance's odd cycles, and mean numbers of stable matchings and"
    .. " permutations. A fixed point is an odd cycle of length 1; a long one has length 3 or more.",
  examples = { "stats 12", "stats 14 --format json", "stats 12 --plot cycles.svg" },
}

local VALUE = { key = "value", exact = true }
local SCALARS = {
  "solvable",
  "fixed_point",
  "mean_long_odd_cycles",
  "mean_long_odd_cycles_if_unsolvable",
  "mean_people_on_long_odd_cycles",
  "mean_people_on_long_odd_cycles_if_unsolvable",
  "mean_stable_matchings",
  "mean_stable_permutations",
}
local DISTRIBUTIONS = {
  { "odd_cycles", "lengths" },
  { "odd_cycle_count", "count" },
  { "long_odd_cycle_count", "count" },
}
local COLUMNS = {
  {
    key = "statistic",
    show = function(key)
      return (key:gsub("_", " "))
    end,
  },
  { key = "outcome" },
  VALUE,
}

---@param command table
function stats.configure(command)
  command:argument("n", "The number of people."):argname("N"):convert(options.people)
  command:option("--plot", "Draw the distribution of odd cycles."):argname("FILE.svg")
  options.format(command)
  options.running(command)
  options.checkpoint(command)
end

---@param found Stats
---@param style Style
---@return table
local function as_json(found, style)
  local fields = { { "n", found.n } }
  for _, key in ipairs(SCALARS) do
    fields[#fields + 1] = { key, found[key] }
  end
  fields[#fields + 1] = {
    "decimals",
    formats.object(list.map(SCALARS, function(key)
      return { key, found[key] and found[key]:decimal(style.digits) }
    end)),
  }
  for _, distribution in ipairs(DISTRIBUTIONS) do
    local key, outcome = distribution[1], distribution[2]
    fields[#fields + 1] = { key, formats.objects({ { key = outcome }, VALUE }, found[key], style) }
  end
  return formats.object(fields)
end

---@param args table
function stats.run(args)
  local found = roomgen.stats(args.n, args)
  if not found then
    return
  end
  local rows = {}
  for _, key in ipairs(SCALARS) do
    rows[#rows + 1] = found[key] and { statistic = key, value = found[key] }
  end
  for _, distribution in ipairs(DISTRIBUTIONS) do
    for _, entry in ipairs(found[distribution[1]]) do
      local outcome = entry.count or #entry.lengths > 0 and entry.lengths or "none"
      rows[#rows + 1] = { statistic = distribution[1], outcome = outcome, value = entry.value }
    end
  end
  formats.table(COLUMNS, rows, args, function()
    return as_json(found, args)
  end)
  if args.plot then
    files.save(args.plot, plot.distribution(found))
  end
end

return stats
