-- Which runs the fields of `stats` need, and the fields that follow from those.
local answers = require "roomgen.solve.answers"
local chooser = require "roomgen.solve.chooser"
local errors = require "roomgen.base.errors"
local list = require "roomgen.base.list"
local statistics = require "roomgen.solve.statistics"

local stats = {}

---@alias Stats table<string, Value|Outcome[]|integer> n, and the fields that were asked for

--- The runs, the leanest first. The table is never the only one that fits.
local BY_MEMORY =
  { "fixed_point", "partner_rank", "solvable", "odd_cycles", "mean_people_on_long_odd_cycles", "long_odd_cycle_count" }

--- The first way to a statistic from these runs.
---@param name string
---@param runs table<string, any>
---@return Derivation?
local function way_to(name, runs)
  return list.find(statistics.named(name).ways, function(way)
    return runs[way.run] or way.from and not list.find(way.from, function(input)
      return not way_to(input, runs)
    end)
  end)
end

--- The fields that follow from these runs.
---@param runs table<string, any>
---@param fields? Statistic[] among all by default
---@return Statistic[]
function stats.fields_of(runs, fields)
  return list.filter(fields or statistics.ALL, function(field)
    return way_to(field.name, runs)
  end)
end

--- The same on every machine, so that shards agree on it.
---@param fields Statistic[]
---@return string[]
local function runs_for(fields)
  local runs, names = {}, list.pluck(fields, "name")
  for _, name in ipairs(names) do
    local ways = statistics.named(name).ways
    local last = ways[#ways]
    table.move(last.from or {}, 1, #(last.from or {}), #names + 1, names)
    runs = list.with(runs, last.run and { [last.run] = true } or {})
  end
  for _, run in ipairs(list.sorted_keys(runs)) do
    runs[run] = nil
    runs[run] = #stats.fields_of(runs, fields) < #fields or nil
  end
  return list.sorted_keys(runs)
end

---@param n integer
---@param fields Statistic[]
---@param values table<string, Value[]> by run
---@return Stats
function stats.of_runs(n, fields, values)
  local known = setmetatable({}, {
    __index = function(known, name)
      local way = assert(way_to(name, values))
      local inputs = way.run and { values[way.run] } or list.map(way.from, function(input)
        return known[input]
      end)
      known[name] = way[1](n, table.unpack(inputs))
      return rawget(known, name)
    end,
  })
  local found = { n = n }
  for _, field in ipairs(fields) do
    found[field.name] = known[field.name]
  end
  return found
end

---@param n integer
---@param run string
---@param settings Settings completed
---@return Job?
---@return string? reason why it does not fit
local function job_of(n, run, settings)
  local kind = run == "table" and "table" or run == "solvable" and "prob" or "stats"
  local asked = { kind = kind, n = n, statistic = kind == "stats" and run or nil }
  return errors.unless_over_limit(chooser.choose, asked, settings)
end

---@param n integer
---@param settings Settings completed
---@return string advice
local function what_would_fit(n, settings)
  local fitting = {}
  list.find(BY_MEMORY, function(run)
    fitting[run] = job_of(n, run, list.with(settings, { is_trial = true }))
    return not fitting[run]
  end)
  local fields = stats.fields_of(fitting)
  return fields[1] and "these fields would fit with --only: " .. statistics.names(fields)
    or "no field would fit by itself"
end

---@param n integer
---@param settings Settings completed
---@return Stats? nil for a shard
function stats.compute(n, settings)
  settings = list.with(settings, { method = false })
  local fields = statistics.fields(settings.only)
  local runs, jobs, values = runs_for(fields), {}, {}
  for index = #runs, 1, -1 do -- the table first, which is the likeliest to be refused
    local job, reason = job_of(n, runs[index], settings)
    jobs[index] = job or errors.over_limit("%s; %s", reason, what_would_fit(n, settings))
  end
  for _, job in ipairs(jobs) do
    answers.request(job.question, job.plan.title, settings)
  end
  for index, run in ipairs(runs) do
    values[run] = answers.compute(jobs[index], settings)
  end
  return not settings.shard and stats.of_runs(n, fields, values) or nil
end

return stats
