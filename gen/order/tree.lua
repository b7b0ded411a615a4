-- Orders as elimination trees, costed by a model and annealed in C.
local list = require "roomgen.base.list"
local model = require "roomgen.order.model"
local native = require "roomgen.native"

local tree = {}

local MAX_WIDTH = { frontier = 24, sparse = 40 } -- far beyond what can run

---@class Forecast what the model expects of an order
---@field order integer[] the variables
---@field work number
---@field memory number the most values held at once
---@field moves number to list
---@field work_at table<integer, number> by variable
---@field key string the same for orders with one tree

---@class Tree
---@field variables integer[]
---@field number table<integer, integer> of each variable in C
---@field native userdata
local Tree = {}
Tree.__index = Tree

---@param graph Graph with a variable or more
---@return Tree
function tree.of(graph)
  local self = setmetatable({ variables = graph.variables, number = list.positions(graph.variables) }, Tree)
  local links = list.map(graph.variables, function(v)
    return self:numbered(graph.links[v])
  end)
  local width = graph.symmetric and native.max_planned_nodes or MAX_WIDTH[graph.atlas and "frontier" or "sparse"]
  self.native = native.elimination_tree(links, model.of(graph), math.min(#links, width), graph.symmetric)
  return self
end

---@param variables integer[]
---@return integer[]
function Tree:numbered(variables)
  return list.map(variables, function(v)
    return self.number[v]
  end)
end

--- Makes it the present order.
---@param order integer[] the variables
---@return boolean false if it is too wide for the model
function Tree:set(order)
  return self.native:set_order(self:numbered(order))
end

---@class Prices what a vertex costs the annealer; 0 by default
---@field work? number
---@field moves? number
---@field squared_values? number a sum of squares is led by the peak, and still tells a move that is elsewhere

---@class Stage of an annealing run
---@field heat number[] first and last: the doublings of the cost that a move may typically bring
---@field ballast number a move is judged by its two vertices, and so many of mean cost

--- Changes the present order.
---@param seed integer
---@param moves integer
---@param stage Stage
---@param prices Prices
function Tree:anneal(seed, moves, stage, prices)
  local share, work, listing = stage.ballast / #self.variables, prices.work or 0, prices.moves or 0
  self.native:anneal(seed, moves, stage.heat[1], stage.heat[2], share, work, listing, prices.squared_values or 0)
end

---@alias Subtree {vertex: integer, leaves: number, peak: number, children: Subtree[]}

--- As Liu showed, the peak is least if the children that free the most go first.
---@param node Subtree whose peak is that of its own step
local function arrange(node)
  list.map(node.children, arrange)
  table.sort(node.children, function(a, b)
    local freed_a, freed_b = a.peak - a.leaves, b.peak - b.leaves
    return freed_a > freed_b or freed_a == freed_b and a.vertex < b.vertex
  end)
  local held = 0
  for _, child in ipairs(node.children) do
    node.peak, held = math.max(node.peak, held + child.peak), held + child.leaves
  end
end

--- Of the present order. A heuristic's order of a regular graph repeats itself, so that steps of one
--- cost share their tables. Annealing leaves no such pattern.
---@param given? integer[] that order, if it has not been annealed since
---@return Forecast
function Tree:forecast(given)
  local made, nodes, parents, seen = { order = {}, work = 0, moves = 0, work_at = {} }, {}, {}, {}
  for v = 0, #self.variables do
    nodes[v] = { vertex = v, leaves = 0, peak = 0, children = {} }
  end
  for v = 1, #self.variables do
    local node, work, moves = nodes[v]
    parents[v], node.leaves, work, node.peak, moves = self.native:vertex(v)
    table.insert(nodes[parents[v]].children, node)
    made.work, made.moves = made.work + work, made.moves + (seen[work] and 0 or moves)
    made.work_at[self.variables[v]], seen[work] = work, given
  end
  ---@param node Subtree
  local function visit(node)
    list.map(node.children, visit)
    made.order[#made.order + 1] = self.variables[node.vertex]
  end
  arrange(nodes[0])
  visit(nodes[0])
  made.order, made.memory, made.key = given or made.order, nodes[0].peak, table.concat(parents, " ")
  return made
end

return tree
