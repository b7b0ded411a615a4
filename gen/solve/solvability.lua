-- p(G): the probability of a stable matching when everyone ranks only their neighbours. Each
-- component takes a shortcut, one elimination or a list of its permutations, whichever is quickest.
local budget = require "roomgen.run.budget"
local console = require "roomgen.base.console"
local errors = require "roomgen.base.errors"
local escape = require "roomgen.base.escape"
local list = require "roomgen.base.list"
local listing = require "roomgen.solve.listing"
local network = require "roomgen.model.network"
local planning = require "roomgen.solve.planning"
local quantity = require "roomgen.solve.quantity"
local rational = require "roomgen.base.rational"
local resolve = require "roomgen.order.resolve"
local settings_module = require "roomgen.run.settings"
local whole_graph = require "roomgen.plan.whole_graph"

local solvability = { MAX_PERMUTATIONS = listing.MAX_PERMUTATIONS, METHODS = { "frontier", "permutations" } }

-- Rough times, for the choice between the two methods.
local SECONDS_A_LISTED_VERTEX, SECONDS_A_MULTIPLY_ADD = 5e-5, 3e-10
-- Up to here listing needs no comparison: in a stream, small graphs share most of their integrals.
local ALWAYS_LISTED_VERTICES = 200

---@class SolverOptions: Settings, OrderOptions
---@field shortcuts? boolean false to compute bipartite and complete graphs like any other
---@field max_permutations? integer

---@class Solver
---@field options SolverOptions
---@field method? string
---@field lister Lister
---@field atlas? Atlas
local Solver = {}
Solver.__index = Solver

---@param options? SolverOptions
---@return Solver
function solvability.solver(options)
  options = settings_module.complete(options)
  local method = list.positions(solvability.METHODS)[options.method] and options.method or nil
  if options.method and not method and not list.positions(quantity.METHODS)[options.method] then
    errors.bad_input("the methods for a graph are frontier and permutations, not '%s'", options.method)
  elseif method == "permutations" and (options.checkpoint or options.order) then
    errors.bad_input("--%s needs the method frontier, not permutations", options.order and "order" or "checkpoint")
  end
  options = quantity.without_variants(options)
  options.effort, options.shard = resolve.effort(options.effort), nil -- a graph has no shards
  method = method or options.order and "frontier"
  options.order = options.order ~= "auto" and options.order or nil
  return setmetatable({ options = options, method = method, lister = listing.new(options) }, Solver)
end

---@param base Network
---@return Graph that shares its tables with those before it
function Solver:graph_of(base)
  local graph = whole_graph.of(base, self.options.memory, self.atlas)
  self.atlas = graph.atlas
  return graph
end

---@param component Network
---@param order? integer[]
---@return Quantity
function Solver:by_frontier(component, order)
  local made = planning.plan(self:graph_of(component), list.with(self.options, { order = order, is_to_run = true }))
  budget.check(made, self.options)
  return quantity.of_graph(made)
end

--- How to compute one component. Raises its refusal before any long work.
---@param graph Network
---@param component Network numbered breadth first
---@param alike Network the same, as the frontier is to number it
---@param order? integer[] of `alike`
---@return {quantity: Quantity?, component: Network?, count: integer?}
function Solver:choose(graph, component, alike, order)
  local may_list = self.method ~= "frontier"
  local count = may_list
    and not (self.method or self.options.checkpoint)
    and self.lister:count(component, ALWAYS_LISTED_VERTICES // component.n)
  if count then
    return { component = component, count = count }
  end
  local found, too_wide, too_many
  if self.method ~= "permutations" then
    found, too_wide = errors.unless_over_limit(self.by_frontier, self, alike, order)
  end
  if may_list and not (found and self.options.checkpoint) then
    local seconds = found and SECONDS_A_MULTIPLY_ADD * found.plan.work * #tostring(found.plan.bound) / 7
    count, too_many = self.lister:count(component, seconds and seconds / SECONDS_A_LISTED_VERTEX // component.n)
  end
  if count and self.options.checkpoint then
    console.remark("%s; so its permutations are listed, which stores no checkpoint", too_wide)
  elseif not (count or found) then
    errors.over_limit(
      "%s%s; `%s` estimates the same number",
      too_wide or escape.brief(graph.name or "the graph"),
      too_many and (too_wide and "; and it " or " ") .. too_many or "",
      escape.brief(escape.command(list.join({ "roomgen", "simulate" }, graph.arguments)), 200)
    )
  end
  return count and { component = component, count = count } or { quantity = found }
end

---@param order integer[]
---@param vertices integer[]
---@return integer[] of those vertices, by their places in that list
local function restricted(order, vertices)
  local number, kept = list.positions(vertices), {}
  for _, v in ipairs(order) do
    kept[#kept + 1] = number[v]
  end
  return kept
end

---@param graph Network
---@return Rational
function Solver:probability(graph)
  local options, parts, components = self.options, {}, graph.adjacency:components()
  local shortcuts = options.shortcuts ~= false
  local is_for_all = options.order and options.order ~= "anneal" -- a search is for each component that needs it
  local order = is_for_all and graph.n > 0 and resolve.order(self:graph_of(graph), options) or nil
  for index, vertices in ipairs(components) do
    if not (shortcuts and vertices.is_bipartite) then
      local component, n = network.induced(graph, vertices), #vertices
      component.name = ("component %d of %s"):format(index, graph.name or "G")
      local is_complete = shortcuts and not self.method and component.edge_count == n * (n - 1) // 2
      local whole = is_complete and errors.unless_over_limit(quantity.probability, n, options)
      parts[#parts + 1] = whole and { quantity = whole }
        or #components == 1 and self:choose(graph, component, graph, order)
        or self:choose(graph, component, component, order and restricted(order, vertices))
    end
  end
  local product = rational(1)
  for _, part in ipairs(parts) do
    product = product
      * (
        part.quantity and quantity.compute(part.quantity, options)[1]
        or self.lister:probability(part.component, part.count, graph.name or "the graph")
      )
  end
  return product
end

return solvability
