-- Plans one integral, in a given order.
local elimination = require "roomgen.plan.elimination"
local integrand = require "roomgen.model.integrand"
local list = require "roomgen.base.list"
local network = require "roomgen.model.network"
local plan_builder = require "roomgen.plan.builder"
local rational = require "roomgen.base.rational"
local treewidth = require "roomgen.model.treewidth"

local integral = {}

--- Adds the integral of a graph as the next result.
---@param builder Builder
---@param graph Graph
---@param order integer[]
function integral.add(builder, graph, order)
  if graph.blocked then
    builder:row(table.concat(network.names_of(graph, graph.blocked), " and ")).note = "both fixed, so the integral is 0"
    return builder:result(nil, rational(1), 0)
  end
  local state, degree = nil, 0
  for index, x in ipairs(order) do
    local row = builder:row(graph.names[x])
    state = state or elimination.start(builder.sink, graph)
    if graph.fixed[x] then
      row.note = "fixed at 1, which gives each neighbour y the factor 1 - y"
      row.neighbours = network.names_of(graph, graph.neighbours[x])
    else
      local following = index + 1
      while graph.fixed[order[following]] do
        following = following + 1
      end
      elimination.eliminate(builder.sink, graph, state, x, order[following])
      row.neighbours = network.names_of(
        graph,
        list.filter(graph.links[x], function(v)
          return state.left[v]
        end)
      )
      degree = math.max(degree, #graph.neighbours[x] + graph.power[x])
    end
    local newest = state.newest
    row.bulk, row.values = #state.bulk, newest and newest.message.values or 1
    row.block = network.names_of(graph, list.join({ state.lead }, newest and newest.axes or {}))
  end
  builder:result(elimination.finish(builder.sink, state), integrand.bound(graph), degree)
end

---@param graph Graph
---@param order integer[] all the vertices
---@return Plan
function integral.plan(graph, order)
  local builder = plan_builder.new(integrand.title(graph))
  integral.add(builder, graph, order)
  local made = builder:finish()
  made.graph, made.order, made.arguments = graph, order, graph.arguments
  made.width, made.expansion = treewidth.width(graph, order), treewidth.expansion(graph, order)
  return made
end

return integral
