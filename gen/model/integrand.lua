-- The graph of an integral: a factor 1 - x_i x_j for each edge.
local errors = require "roomgen.base.errors"
local escape = require "roomgen.base.escape"
local list = require "roomgen.base.list"
local native = require "roomgen.native"
local network = require "roomgen.model.network"
local rational = require "roomgen.base.rational"

local integrand = {}

---@class Graph: Network
---@field cycles integer[][] of the permutation, fixed points included
---@field power integer[] the exponent of x_v: 1 on a cycle of length 3 or more
---@field fixed table<integer, boolean> fixed points, whose x is 1
---@field variables integer[] the other vertices
---@field links integer[][] for each variable, the variables next to it
---@field fixed_neighbours integer[] for each variable, how many factors 1 - x it has
---@field blocked? integer[] an edge between two fixed points, which makes the integral 0
---@field symmetric boolean dense enough for one message with a bulk
---@field sums_permutations? boolean it stands for p(G), not for one integral
---@field atlas? Atlas for that
---@field most_moves? number for that: what an atlas allows if the budget is large
---@field eliminator? table for that, in place of plan/elimination.lua
---@field type? CycleType
---@field arguments string[] that name this integral on the command line

local SYMMETRIC_FROM = { variables = 7, density = 0.6 }

--- Completes a network with the roles of its vertices.
---@param self Network
---@param power integer[]
---@param fixed table<integer, boolean>
---@return Graph
function integrand.with_roles(self, power, fixed)
  self.power, self.fixed = power, fixed
  self.variables, self.links, self.fixed_neighbours, self.cycles, self.arguments = {}, {}, {}, {}, {}
  local ends = 0
  for v = 1, self.n do
    local links = list.filter(self.neighbours[v], function(w)
      self.blocked = self.blocked or fixed[v] and fixed[w] and { v, w } or nil
      return not fixed[w]
    end)
    if not fixed[v] then
      self.variables[#self.variables + 1] = v
      self.links[v], self.fixed_neighbours[v] = links, #self.neighbours[v] - #links
      ends = ends + #links
    end
  end
  local size = #self.variables
  self.symmetric = size >= SYMMETRIC_FROM.variables
    and size <= native.max_planned_nodes
    and ends >= SYMMETRIC_FROM.density * size * (size - 1)
  return self
end

--- The edges of `base` that the permutation does not use.
---@param base Network
---@param cycles integer[][] vertices on no cycle are fixed points
---@return Graph
function integrand.of_permutation(base, cycles)
  if base.n == 0 then
    errors.bad_input("the graph has no vertices, so there is nothing to integrate")
  end
  local successor, power, fixed = {}, {}, {}
  for _, cycle in ipairs(cycles) do
    for index, v in ipairs(cycle) do
      local following = cycle[index % #cycle + 1]
      if successor[v] then
        errors.bad_input("vertex %s is in the permutation twice", escape.quoted(base.names[v]))
      elseif following ~= v and not base.adjacency:has(v, following) then
        errors.bad_input(
          "the permutation goes from %s to %s, which is not an edge of the graph",
          escape.quoted(base.names[v]),
          escape.quoted(base.names[following])
        )
      end
      successor[v], power[v] = following, #cycle >= 3 and 1 or 0
    end
  end
  cycles = list.join(cycles)
  for v = 1, base.n do
    if not successor[v] then
      successor[v], power[v], cycles[#cycles + 1] = v, 0, { v }
    end
    fixed[v] = successor[v] == v
  end
  local unused = list.filter(base.edges, function(edge)
    return successor[edge[1]] ~= edge[2] and successor[edge[2]] ~= edge[1]
  end)
  local self = integrand.with_roles(network.new(base.n, unused, base.names), power, fixed)
  self.cycles = cycles
  self.name = network.describe_cycles(base, cycles)
  self.arguments = list.join(base.arguments, { "--permutation", self.name })
  return self
end

--- Any vertex may be on any cycle, so none has a role yet.
---@param base Network
---@return Graph
function integrand.of_all_permutations(base)
  local power = list.map(base.names, function()
    return 0
  end)
  local self = integrand.with_roles(network.of_adjacency(base.n, base.adjacency, base.names), power, {})
  self.sums_permutations, self.symmetric, self.name, self.arguments = true, false, base.name or "G", base.arguments
  return self
end

--- Vertices are numbered along the cycles, shortest cycle first.
---@param type CycleType
---@return Graph
function integrand.of_type(type)
  require("roomgen.model.cycle_type").check_size(type.n)
  local last = 0
  local cycles = list.map(type.lengths, function(length)
    last = last + length
    return list.range(last - length + 1, last)
  end)
  local self = integrand.of_permutation(network.complete(type.n), cycles)
  self.type, self.symmetric = type, true
  self.name = tostring(type)
  self.arguments = { self.name }
  return self
end

local lcm_up_to = { rational(1) }

--- A multiple of the denominator of the integral of a polynomial of that degree over [0, 1].
---@param degree integer
---@return Rational
function integrand.denominator_for_degree(degree)
  for top = #lcm_up_to + 1, degree + 1 do
    lcm_up_to[top] = lcm_up_to[top - 1]:lcm(top)
  end
  return lcm_up_to[degree + 1]
end

--- A multiple of the integral's denominator.
---@param self Graph
---@return Rational
function integrand.bound(self)
  local bound = rational(1)
  for _, v in ipairs(self.blocked and {} or self.variables) do
    bound = bound * integrand.denominator_for_degree(#self.neighbours[v] + self.power[v])
  end
  return bound
end

--- The same for every P(a) of n people with that many fixed points.
---@param n integer
---@param fixed integer
---@return Rational
function integrand.bound_for_people(n, fixed)
  return integrand.denominator_for_degree(math.max(n - 2, 0)) ^ (n - fixed)
end

--- As in "P([2^2,4^1])".
---@param self Graph
---@return string
function integrand.title(self)
  return (self.type and "P([%s])" or self.sums_permutations and "p(%s)" or "P(%s)"):format(self.name)
end

return integrand
