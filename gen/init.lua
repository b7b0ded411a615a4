-- require "roomgen": the interface for scripts, which the commands use too. See docs/scripting.md.
-- Rarely needed modules are loaded when they are, to keep start-up short.
local budget = require "roomgen.run.budget"
local cycle_type = require "roomgen.model.cycle_type"
local emit = require "roomgen.emit.kernel"
local errors = require "roomgen.base.errors"
local evaluate = require "roomgen.run.evaluate"
local heuristics = require "roomgen.order.heuristics"
local integrals = require "roomgen.solve.integrals"
local integrand = require "roomgen.model.integrand"
local list = require "roomgen.base.list"
local native = require "roomgen.native"
local network = require "roomgen.model.network"
local quantity = require "roomgen.solve.quantity"
local settings = require "roomgen.run.settings"
local sweep = require "roomgen.plan.sweep"
local type_syntax = require "roomgen.read.type_syntax"

local roomgen = {
  version = native.version,
  rational = require "roomgen.base.rational",
  register_heuristic = heuristics.register,
  heuristics = heuristics.names,
  emit = emit.kernel,
}

---@alias TypeLike CycleType|string|integer[]
---@alias GraphLike Graph|TypeLike

--- Lua's division and powers give floats, and a script's arguments are strings.
---@param n any
---@return number
local function people(n)
  local number = tonumber(n) or errors.bad_input("the number of people must be a number, not %s", n)
  return math.tointeger(number) or number
end

--- From text such as "2^2,4", or from a list of lengths.
---@param given TypeLike
---@return CycleType
function roomgen.cycle_type(given)
  if type(given) == "table" then
    return cycle_type.new(given.lengths or given)
  end
  return type_syntax.parse(tostring(given))
end

---@param n integer
---@param sum? "direct"|"complement"
---@return CycleType[]
function roomgen.types(n, sum)
  return cycle_type.all(people(n), sum)
end

---@param n integer
---@param edges integer[][]
---@param names? string[]
---@return Network
function roomgen.network(n, edges, names)
  return network.new(n, edges, names and list.map(names, tostring))
end

---@param name string such as "grid:3x4"
---@return Network
function roomgen.family(name)
  return require("roomgen.model.family").parse(name)
end

---@param path string
---@param options? InputOptions
---@return Network
function roomgen.read_network(path, options)
  return require("roomgen.read.network_file").read_one(path, options)
end

--- The graph of a cycle type, or of a permutation of a network. A network alone stands for p(G).
---@param given GraphLike|Network
---@param permutation? string|integer[][]
---@param options? Settings whose memory bounds the planning of p(G)
---@return Graph
function roomgen.graph(given, permutation, options)
  if type(permutation) == "string" then
    permutation = require("roomgen.read.permutation").parse(given, permutation)
  end
  if permutation then
    return integrand.of_permutation(given, permutation)
  elseif type(given) == "table" and given.adjacency then
    return given.variables and given or require("roomgen.plan.whole_graph").of(given, settings.complete(options).memory)
  end
  return integrand.of_type(roomgen.cycle_type(given))
end

---@param given GraphLike
---@param options? OrderOptions
---@return integer[]
function roomgen.order(given, options)
  return require("roomgen.order.resolve").order(roomgen.graph(given, nil, options), options)
end

---@param given GraphLike
---@param options? OrderOptions|Settings
---@return Plan
function roomgen.plan(given, options)
  return integrals.plan(roomgen.graph(given, nil, options), options or {})
end

--- The plan of p_n by the forest formula.
---@param n integer
---@param options? Settings for its edge_probability
---@return Plan
function roomgen.forest(n, options)
  return quantity.plan_probability(people(n), list.with(settings.complete(options), { method = "forest" }))
end

--- The plan of a user's path program.
---@param description Description|{denominator: Rational|integer}
---@return Plan
function roomgen.paths(description)
  if type(description) ~= "table" then
    errors.bad_input("roomgen.paths takes a table with people, columns, rule and denominator")
  end
  return require("roomgen.plan.paths.questions").own(list.with(description, { people = people(description.people) }))
end

--- The plan of p_n by the sweep.
---@param n integer
---@return Plan
function roomgen.sweep(n)
  return sweep.probability(people(n))
end

---@param plan Plan
---@param options? Settings
---@return table the totals of `roomgen plan`
function roomgen.schedule(plan, options)
  local completed = settings.complete(options)
  local primes = #budget.primes(plan, completed.prime_set)
  local found = budget.schedule(plan, completed, primes)
  local is_shared = found.placement and completed.ranks > 1
  return {
    primes = primes,
    primes_at_once = found.primes_at_once,
    threads = found.threads,
    peak_bytes = found.peak_bytes,
    fits = found.fits,
    scratch_bytes = found.scratch_bytes,
    scratch_written_bytes = found.written_bytes * primes,
    ranks = completed.ranks,
    sent_bytes = found.sent_bytes,
    busy_share = is_shared and require("roomgen.plan.paths.forest").busy_share(plan, found.placement, primes)
      or 1 / completed.ranks,
  }
end

--- A user's path program gives each of its results, or nothing for a shard.
---@param plan Plan
---@param options? Settings
---@return Rational ...
function roomgen.evaluate(plan, options)
  if plan.is_own then
    return table.unpack(quantity.compute(quantity.of_program(plan), options) or {})
  end
  return evaluate.plan(plan, options)[1]
end

---@param plan Plan
---@param style? "kernel"|"textbook"|"gp"
---@param memory? number bytes that a textbook source may need
---@return string
function roomgen.export(plan, style, memory)
  return require("roomgen.emit.export").source(plan, style, memory)
end

--- P(a). This and the next three give nil for a shard.
---@param given GraphLike
---@param options? OrderOptions|Settings
---@return Rational?
function roomgen.integral(given, options)
  local graph = roomgen.graph(given)
  if graph.sums_permutations then
    errors.bad_input("a network needs a permutation to give an integral")
  end
  local values = quantity.compute(quantity.of_graph(integrals.quickest(graph, options or {})), options)
  return values and values[1]
end

---@param n integer
---@param options? Settings
---@return Rational?
function roomgen.prob(n, options)
  n, options = people(n), settings.complete(options)
  local wanted = quantity.probability(n, options)
  local values = quantity.compute(wanted, options)
  return values and quantity.probability_from(n, wanted.method, values)
end

---@param n integer
---@param options? Settings
---@return Table?
function roomgen.table(n, options)
  n, options = people(n), settings.complete(options)
  local values = quantity.compute(quantity.types(n, nil, options), options)
  return values and quantity.table_from(n, values)
end

---@param n integer
---@param options? Settings|{only: string|string[]|nil}
---@return Stats?
function roomgen.stats(n, options)
  return require("roomgen.solve.stats_parts").compute(people(n), settings.complete(options))
end

--- p(G).
---@param graph Network
---@param options? SolverOptions
---@return Rational
function roomgen.solvability(graph, options)
  return require("roomgen.solve.solvability").solver(options):probability(graph)
end

---@param population Population
---@param options? SimulationOptions
---@return Estimate
function roomgen.simulate(population, options)
  population = type(population) == "table" and population or people(population)
  return require("roomgen.solve.simulate").estimate(population, options)
end

return roomgen
