-- The named ways to choose an order: ours, and those that scripts register.
local cost = require "roomgen.order.cost"
local errors = require "roomgen.base.errors"
local list = require "roomgen.base.list"
local random = require "roomgen.base.random"
local treewidth = require "roomgen.model.treewidth"

local heuristics = {}

---@class OrderOptions
---@field order? string|integer[]|Heuristic
---@field seed? integer
---@field minimize? Aim
---@field effort? number|string scales a search
---@field memory? number bytes that the run may take

---@alias Heuristic fun(graph: Graph, options: OrderOptions): integer[]

-- Up to this many variables a type has no real bulk to walk along, and the exact search is quick.
local TINY_TYPE = 8
-- For one permutation of a graph: the variables up to which `auto` is within that factor of the
-- optimum, and up to which it tries the greedy order.
local SMALL_GRAPH, SMALL_GRAPH_FACTOR, GREEDY_GRAPH = 12, 1.9, 32

local names, by_name = {}, {}

--- Loaded when it is needed, to keep start-up short.
---@return table
local function search()
  return (require "roomgen.order.search")
end

---@return table
local function choice()
  return (require "roomgen.order.choice")
end

---@param name string
---@param heuristic Heuristic
function heuristics.register(name, heuristic)
  if type(name) ~= "string" or type(heuristic) ~= "function" then
    errors.bad_input("a heuristic is registered with a name and a function")
  elseif by_name[name] then
    errors.bad_input("there is a heuristic called '%s' already", name)
  end
  names[#names + 1], by_name[name] = name, heuristic
end

---@return string[]
function heuristics.names()
  return list.join(names)
end

---@param name string
---@return Heuristic?
function heuristics.named(name)
  return by_name[name]
end

--- Fixed points cost nothing wherever they stand; ours put them first.
---@param graph Graph
---@param variables integer[]
---@return integer[]
local function with_fixed_points(graph, variables)
  local fixed = list.filter(list.range(1, graph.n), function(v)
    return graph.fixed[v]
  end)
  return list.join(fixed, variables)
end

---@param name string
---@param order_variables Heuristic
local function register_own(name, order_variables)
  heuristics.register(name, function(graph, options)
    return with_fixed_points(graph, order_variables(graph, options))
  end)
end

---@param graph Graph
---@param options OrderOptions
---@return integer[]
local function along_cycles(graph, options)
  if graph.type and (#graph.cycles > 1 or graph.n <= TINY_TYPE) then
    return search().cycle_sequence(graph, options.minimize)
  end
  return #graph.cycles > 0 and cost.variables_of(graph, list.join(table.unpack(graph.cycles))) or graph.variables
end

---@param graph Graph
---@return integer[][]
local function fronts(graph)
  return { treewidth.min_front(graph), treewidth.min_front(graph, true) }
end

---@param graph Graph
---@param options OrderOptions
---@return integer[][]
local function plain_orders(graph, options)
  local orders = { along_cycles(graph, options), treewidth.min_fill(graph), treewidth.min_degree(graph) }
  return graph.sums_permutations and list.join(fronts(graph), { treewidth.max_cardinality(graph) }, orders) or orders
end

--- The cheapest of the heuristics that need no search.
---@param graph Graph of one integral
---@param options OrderOptions
---@return integer[] variables
function heuristics.quick(graph, options)
  if graph.type and #graph.variables > TINY_TYPE then
    return along_cycles(graph, options)
  end
  return (cost.cheapest(graph, plain_orders(graph, options), options.minimize))
end

--- The orders that a search sets out from.
---@param graph Graph
---@param options OrderOptions
---@return integer[][] for one integral, just the cheapest
local function starts(graph, options)
  if graph.sums_permutations then
    return plain_orders(graph, options)
  end
  local best, aim = heuristics.quick(graph, options), options.minimize
  if graph.type then
    return { #best <= TINY_TYPE and search().optimal(graph, best, aim) or best }
  elseif #best <= GREEDY_GRAPH then
    best = cost.cheapest(graph, { best, search().greedy(graph, aim) }, aim)
  end
  return { #best <= SMALL_GRAPH and search().within(graph, best, SMALL_GRAPH_FACTOR, aim) or best }
end

--- A type's walk along its cycles leaves a search next to nothing to gain.
---@param graph Graph
---@param options OrderOptions
---@return integer[]
local function automatic(graph, options)
  local orders = starts(graph, options)
  return graph.type and orders[1] or choice().automatic(graph, orders, options)
end

--- What to try if `auto` does not fit the memory.
---@param graph Graph
---@param options OrderOptions completed
---@return integer[][] orders
function heuristics.lean(graph, options)
  options = list.with(options, { minimize = "memory" })
  local orders = starts(graph, options)
  return list.map(graph.type and orders or choice().lean(graph, orders, options), function(variables)
    return with_fixed_points(graph, variables)
  end)
end

register_own("auto", automatic)
heuristics.register("natural", function(graph)
  return list.range(1, graph.n)
end)
register_own("cycles", along_cycles)
register_own("min-degree", treewidth.min_degree)
register_own("min-fill", treewidth.min_fill)
register_own("max-cardinality", treewidth.max_cardinality)
register_own("min-front", function(graph, options)
  return graph.sums_permutations and choice().among(graph, fronts(graph), options)
    or (cost.cheapest(graph, fronts(graph), options.minimize))
end)
register_own("greedy", function(graph, options)
  return search().greedy(graph, options.minimize)
end)
heuristics.register("random", function(graph, options)
  local draw, order = random.new(options.seed), {}
  for v = 1, graph.n do
    table.insert(order, draw(v), v)
  end
  return order
end)
register_own("anneal", function(graph, options)
  return choice().thorough(graph, starts(graph, options), options)
end)
register_own("optimal", function(graph, options)
  search().check_optimal(graph)
  local known = graph.sums_permutations and choice().thorough(graph, starts(graph, options), options)
  return search().optimal(graph, known or heuristics.quick(graph, options), options.minimize)
end)

return heuristics
