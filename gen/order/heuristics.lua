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

---@alias Heuristic fun(graph: Graph, options: OrderOptions): integer[]

-- Up to this many variables a type has no real bulk to walk along, and the exact search is quick.
local TINY_TYPE = 8
-- For one permutation of a graph: the variables up to which `auto` is within that factor of the
-- optimum, and up to which it tries the greedy order.
local SMALL_GRAPH, SMALL_GRAPH_FACTOR, GREEDY_GRAPH = 12, 1.9, 32
-- For p(G): how far an estimate may be above the truth, and one that no machine could afford.
local ESTIMATE_SLACK, HOPELESS = 16, 1e30

local names, by_name = {}, {}

--- Loaded when it is needed, to keep start-up short.
---@return table
local function search()
  return (require "roomgen.order.search")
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
---@param name string
---@param order_variables Heuristic
local function register_own(name, order_variables)
  heuristics.register(name, function(graph, options)
    local fixed = list.filter(list.range(1, graph.n), function(v)
      return graph.fixed[v]
    end)
    return list.join(fixed, order_variables(graph, options))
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

--- Listing the states of a wide order is slow, so estimates first drop those that are far too dear.
---@param graph Graph
---@param candidates integer[][]
---@param aim Aim
---@return integer[][] the most promising first
local function promising(graph, candidates, aim)
  local estimated = setmetatable({ atlas = require("roomgen.plan.states").atlas(0) }, { __index = graph })
  local seen = {}
  candidates = list.filter(candidates, function(order)
    local key = table.concat(order, " ")
    seen[key] = seen[key] or order
    return seen[key] == order
  end)
  local estimates, position, least = {}, list.positions(candidates), math.huge
  for _, order in ipairs(candidates) do
    estimates[order] = cost.of_order(estimated, order, nil, function(tally)
      return tally[aim] > math.min(ESTIMATE_SLACK * least, HOPELESS)
    end)[aim]
    least = math.min(least, estimates[order])
  end
  if least > HOPELESS then
    for _, order in ipairs(candidates) do
      estimates[order] = treewidth.width(graph, order)
    end
  end
  table.sort(candidates, function(a, b)
    return estimates[a] < estimates[b] or estimates[a] == estimates[b] and position[a] < position[b]
  end)
  return list.filter(candidates, function(order)
    return order == candidates[1] or least <= HOPELESS and estimates[order] <= ESTIMATE_SLACK * least
  end)
end

--- The cheapest of the heuristics that need no search.
---@param graph Graph
---@param options OrderOptions
---@return integer[] variables
function heuristics.quick(graph, options)
  if graph.type and #graph.variables > TINY_TYPE then
    return along_cycles(graph, options)
  end
  local candidates = { along_cycles(graph, options), treewidth.min_fill(graph), treewidth.min_degree(graph) }
  if graph.sums_permutations then
    local fronts = { treewidth.min_front(graph), treewidth.min_front(graph, true), treewidth.max_cardinality(graph) }
    candidates = list.join(fronts, candidates)
    candidates = promising(graph, candidates, options.minimize or "work")
  end
  return #candidates > 1 and cost.cheapest(graph, candidates, options.minimize) or candidates[1]
end

---@param graph Graph
---@param options OrderOptions
---@return integer[]
local function automatic(graph, options)
  local best, aim = heuristics.quick(graph, options), options.minimize
  if graph.type then
    return #best <= TINY_TYPE and search().optimal(graph, best, aim) or best
  elseif graph.sums_permutations or #best > GREEDY_GRAPH then
    return best
  end
  best = cost.cheapest(graph, { best, search().greedy(graph, aim) }, aim)
  return #best <= SMALL_GRAPH and search().within(graph, best, SMALL_GRAPH_FACTOR, aim) or best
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
  return (cost.cheapest(graph, { treewidth.min_front(graph), treewidth.min_front(graph, true) }, options.minimize))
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
  return search().anneal(graph, automatic(graph, options), options.seed, options.minimize)
end)
register_own("optimal", function(graph, options)
  return search().optimal(graph, heuristics.quick(graph, options), options.minimize)
end)

return heuristics
