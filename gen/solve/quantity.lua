-- The things that a run computes. Each has a name that is the same on every machine and for every
-- order, under which its residues can be stored and shared.
local budget = require "roomgen.run.budget"
local cycle_type = require "roomgen.model.cycle_type"
local errors = require "roomgen.base.errors"
local evaluate = require "roomgen.run.evaluate"
local integrand = require "roomgen.model.integrand"
local list = require "roomgen.base.list"
local plan_builder = require "roomgen.plan.builder"
local rational = require "roomgen.base.rational"
local settings_module = require "roomgen.run.settings"
local sweep = require "roomgen.plan.sweep"

local quantity = { METHODS = { "forest", "sweep", "direct", "complement" } }

local SUMS = { direct = true, complement = true }
local FOREST_FROM = 6 -- people; with fewer, it gains nothing on the sweep

--- The name that users may also give to the forest.
---@param settings Settings
---@return string?
local function method_of(settings)
  return settings.method == "paths" and "forest" or settings.method
end

---@class Quantity
---@field name string
---@field labels string[] one for each result
---@field plan Plan
---@field method? string of p_n

---@param graph Graph
---@return integer[]
local function natural_order(graph)
  return list.range(1, graph.n)
end

--- One kernel for many types. In their natural orders, types that begin alike share those steps.
---@param title string
---@param types CycleType[]
---@param order_of fun(graph: Graph): integer[]
---@param shares boolean
---@return Plan
local function plan_types(title, types, order_of, shares)
  local builder = plan_builder.new(title, shares)
  for _, type in ipairs(types) do
    local graph = integrand.of_type(type)
    require("roomgen.plan.integral").add(builder, graph, order_of(graph))
  end
  return builder:finish()
end

--- P(a) for the types of n people.
---@param n integer
---@param sum? "direct"|"complement" all types by default
---@param settings Settings completed
---@param order_of? fun(graph: Graph): integer[]
---@return Quantity
function quantity.types(n, sum, settings, order_of)
  cycle_type.check_size(n)
  order_of = order_of or natural_order
  local title = sum and ("the %s sum for n = %d"):format(sum, n) or ("the table for n = %d"):format(n)
  -- A large n has too many types to list quickly, so try one long cycle first.
  local whole = cycle_type.new({ n })
  local longest = sum and whole:sum() ~= sum and n > 2 and cycle_type.new({ 1, n - 1 }) or whole
  budget.check(plan_types(title, { longest }, order_of, false), settings, title)
  local types = cycle_type.all(n, sum)
  local made = plan_types(title, types, order_of, true)
  if not budget.fits(made, settings) then -- sharing keeps more messages alive
    made = plan_types(title, types, order_of, false)
  end
  budget.check(made, settings)
  return {
    name = sum and ("prob %d %s"):format(n, sum) or ("table %d"):format(n),
    labels = list.map(types, tostring),
    plan = made,
  }
end

--- The plan of p_n in one kernel: by the method that is asked for, or else the quicker that fits.
---@param n integer
---@param settings Settings completed
---@return Plan
function quantity.plan_probability(n, settings)
  local method, edge_probability = method_of(settings), settings.edge_probability
  if settings.odd_cycles and (edge_probability or (method or "forest") ~= "forest") then
    errors.bad_input(
      "--odd-cycles cannot go with %s",
      edge_probability and "an edge probability" or "the method " .. method
    )
  elseif settings.odd_cycles then
    return require("roomgen.plan.paths.questions").exact_cycles(n, settings.odd_cycles)
  elseif method and method ~= "forest" and method ~= "sweep" then
    errors.bad_input("the methods with one kernel are forest and sweep, not '%s'", method)
  elseif method == "sweep" and edge_probability then
    errors.bad_input("an edge probability needs the method forest, not sweep")
  end
  local quickest = method == "sweep" or not method and not edge_probability and n < FOREST_FROM and settings.ranks == 1
  quickest = quickest and sweep.probability(n)
    or require("roomgen.plan.paths.questions").probability(n, edge_probability)
  if method or edge_probability or budget.fits(quickest, settings) then
    return quickest
  end
  local other = quantity.plan_probability(n, list.with(settings, { method = n < FOREST_FROM and "forest" or "sweep" }))
  return budget.fits(other, settings) and other or quickest
end

--- For a question that needs plain p_n: a script may use one table of options throughout.
---@param settings Settings
---@return Settings a copy
function quantity.without_variants(settings)
  local plain = list.with(settings, {})
  plain.method, plain.edge_probability, plain.odd_cycles = nil, nil, nil
  return plain
end

---@param n integer
---@param settings Settings
---@return string
local function probability_name(n, settings)
  local name = cycle_type.probability_name(n, settings.edge_probability, settings.odd_cycles)
  return SUMS[settings.method] and name .. " " .. settings.method or name
end

--- Notes in the checkpoint, if there is one, that a quantity is wanted, so that a merge will miss it.
---@param name string
---@param title string
---@param settings Settings completed
function quantity.request(name, title, settings)
  if settings.checkpoint then
    require("roomgen.run.checkpoint").request(settings.checkpoint, name, title)
  end
end

---@param n integer
---@param settings Settings completed
function quantity.request_probability(n, settings)
  local title = cycle_type.probability_title(n, settings.edge_probability, settings.odd_cycles)
  quantity.request(probability_name(n, settings), title, settings)
end

--- Raises its limits at once, before anything big is allocated. The forest and the sweep give the
--- same residues, so they share a name.
---@param n integer
---@param settings Settings completed
---@return Quantity
function quantity.probability(n, settings)
  local method = method_of(settings)
  if method and not list.positions(quantity.METHODS)[method] then
    errors.bad_input("the methods are %s, not '%s'", table.concat(quantity.METHODS, ", "), method)
  elseif SUMS[method] and settings.edge_probability then
    errors.bad_input("an edge probability needs the method forest, not %s", method)
  elseif SUMS[method] and not settings.odd_cycles then
    return list.with(quantity.types(n, method, settings), { method = method })
  end
  local made = quantity.plan_probability(n, settings)
  budget.check(made, settings)
  if made.edge_probability then
    budget.primes(made, settings.prime_set)
  end
  return { name = probability_name(n, settings), labels = { "p" }, plan = made, method = made.method }
end

--- Elimination and a path program give the same residues, so they share a name.
---@param made Plan of one graph
---@return Quantity
function quantity.of_graph(made)
  local graph = made.graph
  local name = "integral " .. graph.name
  if not graph.type then -- the integrand itself: neither a file's name nor its vertices' names matter
    local roles = list.map(list.range(1, graph.n), function(v)
      return graph.fixed[v] and "f" or graph.power[v]
    end)
    local edges = list.map(graph.edges, function(edge)
      return " " .. edge[1] .. "-" .. edge[2]
    end)
    name = (graph.sums_permutations and "graph " .. graph.n or "integrand " .. table.concat(roles))
      .. table.concat(edges)
  end
  return { name = name, labels = { graph.sums_permutations and "p" or "P" }, plan = made }
end

--- A user's path program goes by all that it says.
---@param made Plan
---@return Quantity
function quantity.of_program(made)
  local text = require("roomgen.model.paths.program").text(made.programs[1])
  local name = ("paths %s %s %s"):format(text, made.bound, made.magnitude)
  return { name = name, labels = list.map(list.range(1, made.results), tostring), plan = made }
end

---@param self Quantity
---@param settings? Settings
---@return Rational[]? values one for each label; nil for a shard
function quantity.compute(self, settings)
  settings = settings_module.complete(settings)
  if #self.labels == 0 then
    quantity.request(self.name, self.plan.title, settings)
    return not settings.shard and {} or nil
  elseif settings.checkpoint then
    return require("roomgen.run.resume").run(self, settings)
  end
  return (evaluate.plan(self.plan, settings))
end

--- The sums of sign(a) c(a) P(a).
---@param types CycleType[]
---@param values Rational[]
---@return {direct: Rational, complement: Rational}
function quantity.sums(types, values)
  local sums = { direct = rational(0), complement = rational(0) }
  for index, type in ipairs(types) do
    sums[type:sum()] = sums[type:sum()] + type:sign() * type:count() * values[index]
  end
  return sums
end

--- p_n from the values of quantity.probability.
---@param n integer
---@param method string
---@param values Rational[]
---@return Rational
function quantity.probability_from(n, method, values)
  if not SUMS[method] then
    return values[1]
  end
  local sums = quantity.sums(cycle_type.all(n, method), values)
  return method == "direct" and sums.direct or 1 - sums.complement
end

---@class Table
---@field n integer
---@field types CycleType[]
---@field values Rational[] P(a) for each
---@field direct Rational
---@field complement Rational

--- The table from the values of quantity.types. It is refused unless its sums add up to 1.
---@param n integer
---@param values Rational[]
---@return Table
function quantity.table_from(n, values)
  local types = cycle_type.all(n)
  local found = list.with(quantity.sums(types, values), { n = n, types = types, values = values })
  if found.direct + found.complement ~= rational(1) then
    errors.failed("the two sums for n = %d do not add up to 1, so there is no result", n)
  end
  return found
end

return quantity
