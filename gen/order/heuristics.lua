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

---@param graph Graph
---@param options OrderOptions
---@return integer[]
local function automatic(graph, options)
  if graph.type and #graph.variables > TINY_TYPE then
    return along_cycles(graph, options)
  end
  local candidates = { along_cycles(graph, options), treewidth.min_fill(graph), treewidth.min_degree(graph) }
  local best = cost.cheapest(graph, candidates, options.minimize)
  return graph.type and search().optimal(graph, best, options.minimize) or best
end

register_own("auto", automatic)
heuristics.register("natural", function(graph)
  return list.range(1, graph.n)
end)
register_own("cycles", along_cycles)
register_own("min-degree", treewidth.min_degree)
register_own("min-fill", treewidth.min_fill)
register_own("max-cardinality", treewidth.max_cardinality)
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
  return search().optimal(graph, automatic(graph, options), options.minimize)
end)

return heuristics
