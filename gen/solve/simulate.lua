-- Solves instances one by one: a random sample, or all of them. Shares nothing with the kernels.
local budget = require "roomgen.run.budget"
local errors = require "roomgen.base.errors"
local native = require "roomgen.native"
local progress = require "roomgen.base.progress"
local rational = require "roomgen.base.rational"
local settings_module = require "roomgen.run.settings"
local units = require "roomgen.base.units"

local simulate = {}

local SHARED_BYTES_AN_ARC, THREAD_BYTES_AN_ARC, RANDOM_GRAPH_BYTES_AN_ARC = 6, 12, 6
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

---@class Estimate
---@field estimate number
---@field sigma number its standard error
---@field samples integer
---@field solvable integer
---@field seed integer

---@param population Population
---@param options? SimulationOptions
---@return Estimate
function simulate.estimate(population, options)
  options = settings_module.complete(options)
  local people, arcs = size_of(population)
  local shared = budget.base_bytes() + SHARED_BYTES_AN_ARC * arcs
  if options.edge_probability and type(population) == "table" then
    errors.bad_input("an edge probability goes with a number of people, not with a graph")
  end
  local density = options.edge_probability and options.edge_probability:tonumber() or 1
  local each = budget.THREAD_BYTES + (THREAD_BYTES_AN_ARC + (density < 1 and RANDOM_GRAPH_BYTES_AN_ARC or 0)) * arcs
  budget.check_bytes("the simulation", shared + each, options)
  local threads = math.floor(math.min(options.threads, (options.memory - shared) // each))
  local samples, seed = options.samples or default_samples(people), options.seed or 1
  if math.type(samples) ~= "integer" or samples < 1 then
    errors.bad_input("the number of samples must be a whole number from 1 up, not %s", samples)
  end
  local sampler <close> = sampler_of(population)
  local bar <close> = progress.new("the simulation")
  local done, solvable, batch = 0, 0, 16 * threads
  while done < samples do
    local started, count = native.seconds(), math.min(batch, samples - done)
    solvable, done = solvable + allocated(sampler:count_sample(seed, done, count, threads, density)), done + count
    batch = native.seconds() - started < progress.INTERVAL and 2 * batch or batch
    bar:update(done / samples)
  end
  local estimate = solvable / samples
  local sigma = math.sqrt(estimate * (1 - estimate) / samples)
  return { estimate = estimate, sigma = sigma, samples = samples, solvable = solvable, seed = seed }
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
