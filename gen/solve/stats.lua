-- Which runs the fields of `stats` need, and the fields that follow from those.
local answers = require "roomgen.solve.answers"
local chooser = require "roomgen.solve.chooser"
local errors = require "roomgen.base.errors"
local list = require "roomgen.base.list"
local statistics = require "roomgen.solve.statistics"

local stats = {}

---@alias Stats table<string, any> n, and the fields that were asked for: each a value, or the outcomes of a law

local SLOWER_EXACTLY_ABOVE = 32 -- people, where even planning the exact runs takes a while

---@class PreparedStats
---@field compute fun(): Stats? nil for a shard
---@field request? fun() notes the runs in the checkpoint; like the next two, only if they are exact
---@field seconds? number
---@field methods? string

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
  local job, reason = errors.unless_over_limit(chooser.choose, asked, list.with(settings, { has_own_advice = true }))
  return job, reason
end

---@param n integer
---@param fields Statistic[] that do not fit
---@param settings Settings completed
---@return string advice
local function what_would_fit(n, fields, settings)
  local fitting = {}
  list.find(BY_MEMORY, function(run)
    fitting[run] = job_of(n, run, list.with(settings, { is_trial = true }))
    return not fitting[run]
  end)
  local exact, approximate = stats.fields_of(fitting), list.filter(fields, function(field)
    return field.approximate
  end)
  local questions = require("roomgen.solve.approximate_stats").questions(n, approximate, 1)
  local pointer = approximate[1] and chooser.approximate_advice(questions, settings)
  local share = #approximate < #fields and ", for all but odd_cycles and partner_rank" or ""
  return (
    exact[1] and "these fields would fit with --only: " .. statistics.names(exact) or "no field would fit by itself"
  ) .. (pointer and "; " .. pointer .. share or "")
end

--- The exact runs for some fields, planned.
---@param n integer
---@param fields Statistic[]
---@param settings Settings completed
---@return PreparedStats?
---@return string? reason why they do not fit
local function exact_runs(n, fields, settings)
  settings = list.with(settings, { method = false })
  local runs, jobs = runs_for(fields), {}
  for index = #runs, 1, -1 do -- the table first, which is the likeliest to be refused
    local job, reason = job_of(n, runs[index], settings)
    if not job then
      return nil, reason
    end
    jobs[index] = job
  end
  local methods = list.sorted_keys(list.positions(list.pluck(list.pluck(jobs, "method"), "name")))
  local function request()
    for _, job in ipairs(jobs) do
      answers.request(job.question, job.plan.title, settings)
    end
  end
  return {
    request = request,
    seconds = list.sum(list.pluck(jobs, "seconds")),
    methods = table.concat(methods, " and "),
    compute = function()
      local values = {}
      request()
      for index, run in ipairs(runs) do
        values[run] = answers.compute(jobs[index], settings)
      end
      return not settings.shard and stats.of_runs(n, fields, values) or nil
    end,
  }
end

--- Raises its limits at once.
---@param n integer
---@param settings Settings completed
---@return PreparedStats
function stats.prepare(n, settings)
  local fields = statistics.asked(settings)
  local forced = list.find(chooser.approximate_methods("stats"), "name", settings.method)
  if forced then
    chooser.check_allowed(forced, settings.approximate)
  end
  local exact, reason
  if not forced and not (settings.approximate and n > SLOWER_EXACTLY_ABOVE) then
    exact, reason = exact_runs(n, fields, settings)
  end
  if settings.approximate then
    settings = list.with(settings, { method = forced and settings.method or false })
    return require("roomgen.solve.approximate_stats").prepare(n, settings, exact)
  end
  return exact
    or errors.over_limit("%s; %s", reason, what_would_fit(n, fields, list.with(settings, { method = false })))
end

return stats
