-- Solves instances one by one: a random sample, or all of them. Shares nothing with the kernels.
local budget = require "roomgen.run.budget"
local errors = require "roomgen.base.errors"
local estimates = require "roomgen.solve.estimates"
local list = require "roomgen.base.list"
local native = require "roomgen.native"
local progress = require "roomgen.base.progress"
local rational = require "roomgen.base.rational"
local settings_module = require "roomgen.run.settings"
local units = require "roomgen.base.units"

local simulate = {}

local SHARED_BYTES_AN_ARC, THREAD_BYTES_AN_ARC, RANDOM_GRAPH_BYTES_AN_ARC = 6, 12, 6
-- What a survey adds for each thread: the results of a batch, and the rotations of one instance.
local PROFILE_BYTES, PROFILE_BYTES_A_PERSON, ROTATION_BYTES = 1 << 21, 9, 1 << 21
local MAX_TABLES = 1e8

---@alias Population integer|Network a number stands for that many people who all rank each other

---@param population Population
---@return integer people
---@return integer arcs
local function size_of(population)
  if type(population) == "table" then
    return population.n, 2 * population.edge_count
  elseif math.type(population) ~= "integer" and population < math.maxinteger or population < 1 then
    errors.bad_input("the number of people must be a whole number from 1 up, not %s", population)
  elseif population > native.max_people then
    errors.over_limit("%.15g people are over the simulation's limit of %d", population, native.max_people)
  end
  return population, population * (population - 1)
end

---@param result any
---@param reason? string
---@return any
local function allocated(result, reason)
  return result or errors.over_limit("the system refused the simulation's memory: %s", reason)
end

---@param population Population
---@return userdata
local function sampler_of(population)
  return allocated(native.sampler(size_of(population), type(population) == "table" and population.adjacency or nil))
end

--- A few seconds' worth at most.
---@param people integer
---@return integer
local function default_samples(people)
  return people <= 32 and 1000000 or people <= 128 and 100000 or people <= 600 and 10000 or 1000
end

---@class SimulationOptions: Settings
---@field samples? integer
---@field seed? integer

---@class Sampling
---@field people integer
---@field samples integer
---@field seed integer
---@field threads integer
---@field density number

---@param population Population
---@param options? SimulationOptions
---@param survey_bytes number for each thread
---@return Sampling
local function sampling_of(population, options, survey_bytes)
  options = settings_module.complete(options)
  local people, arcs = size_of(population)
  local shared = budget.base_bytes() + SHARED_BYTES_AN_ARC * arcs
  if options.edge_probability and type(population) == "table" then
    errors.bad_input("an edge probability goes with a number of people, not with a graph")
  end
  local density = options.edge_probability and options.edge_probability:tonumber() or 1
  local each = budget.THREAD_BYTES
    + survey_bytes
    + (THREAD_BYTES_AN_ARC + (density < 1 and RANDOM_GRAPH_BYTES_AN_ARC or 0)) * arcs
  budget.check_bytes("the simulation", shared + each, options)
  return {
    people = people,
    samples = options.samples or default_samples(people),
    seed = options.seed or 1,
    threads = math.floor(math.min(options.threads, (options.memory - shared) // each)),
    density = density,
  }
end

--- Calls `solve` with the arguments of each batch, as the sampler's methods take them.
---@param population Population
---@param sampling Sampling
---@param largest integer batch
---@param solve fun(sampler: userdata, seed: integer, first: integer, count: integer, threads: integer, density: number)
local function in_batches(population, sampling, largest, solve)
  local sampler <close> = sampler_of(population)
  local bar <close> = progress.new("the simulation")
  local done, batch = 0, 16 * sampling.threads
  while done < sampling.samples do
    local started, count = native.seconds(), math.min(batch, largest, sampling.samples - done)
    solve(sampler, sampling.seed, done, count, sampling.threads, sampling.density)
    done, batch = done + count, native.seconds() - started < progress.INTERVAL and 2 * count or count
    bar:update(done / sampling.samples)
  end
end

---@class SolvableShare: Estimate
---@field solvable integer
---@field seed integer

---@param population Population
---@param options? SimulationOptions
---@return SolvableShare
function simulate.estimate(population, options)
  local sampling, solvable = sampling_of(population, options, 0), 0
  in_batches(population, sampling, sampling.samples, function(sampler, ...)
    solvable = solvable + allocated(sampler:count_sample(...))
  end)
  return list.with(estimates.share(solvable, sampling.samples), { solvable = solvable, seed = sampling.seed })
end

---@param tally table<string, integer> as the native survey keeps it
---@return OddCycles[]
local function odd_cycles_of(tally)
  return list.map(list.sorted_keys(tally), function(key)
    local numbers = { ("H"):rep(#key // 2):unpack(key) }
    return { singles = numbers[1], long = table.move(numbers, 2, #key // 2, 1, {}), instances = tally[key] }
  end)
end

---@param population Population
---@return integer
local function longest_list(population)
  if type(population) ~= "table" then
    return population - 1
  end
  local longest = 0
  for v = 1, population.n do
    longest = math.max(longest, #population.adjacency:neighbours(v))
  end
  return longest
end

---@param population Population
---@param sampling Sampling
---@param counts_matchings boolean
---@return Survey
local function survey_of(population, sampling, counts_matchings)
  local a_thread = PROFILE_BYTES // (PROFILE_BYTES_A_PERSON * (sampling.people + 8))
  local largest = math.min(sampling.threads * a_thread, sampling.samples)
  local survey <close> = allocated(native.survey(sampling.people, largest, counts_matchings))
  local odd_cycles, found = {}, { samples = sampling.samples, matchings = {}, permutations = {} }
  in_batches(population, sampling, largest, function(...)
    local is_counted, reason = survey:add(odd_cycles, found.matchings, found.permutations, ...)
    if is_counted == false then
      errors.over_limit("an instance has too many stable matchings to count; --only can ask for just its odd cycles")
    end
    allocated(is_counted, reason)
  end)
  found.odd_cycles, found.matched, found.rank_total, found.by_rank = odd_cycles_of(odd_cycles), survey:sums()
  found.by_rank = table.move(found.by_rank, 1, longest_list(population), 1, {})
  return found
end

---@class SampledStats
---@field n integer
---@field samples integer
---@field seed integer
---@field [string] any by the name of a statistic: an Estimate, or for a law a list of them

--- The instances are those that `estimate` solves for the same seed.
---@param population Population
---@param options? SimulationOptions
---@return SampledStats
function simulate.statistics(population, options)
  local sampled = require "roomgen.solve.sampled_statistics"
  local fields = sampled.fields(options and options.only)
  local sampling = sampling_of(population, options, PROFILE_BYTES + ROTATION_BYTES)
  local found = sampled.of_survey(survey_of(population, sampling, sampled.needs_matchings(fields)), fields)
  return list.with(found, { n = sampling.people, samples = sampling.samples, seed = sampling.seed })
end

--- The share of all preference tables that are solvable.
---@param graph Network
---@return Rational
function simulate.count_all(graph)
  local tables = 1.0
  for v = 1, graph.n do
    for choices = 2, #graph.neighbours[v] do
      tables = tables * choices
    end
  end
  if tables > MAX_TABLES then
    errors.over_limit("there are %s instances", units.count(tables))
  end
  local sampler <close> = sampler_of(graph)
  return rational(allocated(sampler:count_all()), tables)
end

return simulate
