-- Plans p(G) as one elimination, in a given order.
local cost = require "roomgen.order.cost"
local eliminator = require "roomgen.methods.frontier.eliminator"
local errors = require "roomgen.base.errors"
local escape = require "roomgen.base.escape"
local integrand = require "roomgen.model.integrand"
local list = require "roomgen.base.list"
local network = require "roomgen.model.network"
local plan_builder = require "roomgen.plan.builder"
local rational = require "roomgen.base.rational"
local states = require "roomgen.methods.frontier.states"
local treewidth = require "roomgen.model.treewidth"
local units = require "roomgen.base.units"

local planner = {}

local MAX_MOVES = 5e6 -- a few seconds of planning
local MAX_WIDTH = 64
local SECONDS_A_MULTIPLY_ADD, DIGITS_A_PRIME = 3e-10, 7

---@param title string
---@param width integer
---@param qualifier string
local function refuse_width(title, width, qualifier)
  errors.over_limit(
    "%s has width %d%s, and so needs over %s of memory",
    escape.brief(title),
    width,
    qualifier,
    units.bytes(4 * 2.0 ^ math.min(width, 1000)) -- a float ends at 2^1024
  )
end

--- The graph whose plan is p(G). Its atlas keeps the tables of moves that its orders share.
---@param base Network
---@param memory number the budget
---@param atlas? Atlas of an earlier graph, whose tables serve again
---@return Graph
function planner.of(base, memory, atlas)
  if base.n == 0 then
    errors.bad_input("the graph has no vertices, so there is nothing to plan")
  elseif base.edge_count > MAX_WIDTH * base.n then
    refuse_width(("p(%s)"):format(base.name or "G"), base.edge_count // base.n, " or more")
  end
  local self = integrand.of_all_permutations(base)
  self.atlas = states.atlas(math.min(MAX_MOVES, memory / cost.BYTES_A_MOVE), atlas)
  self.eliminator, self.most_moves = eliminator, MAX_MOVES
  return self
end

--- Says why a plan has only upper estimates.
---@param made Plan
---@param is_beyond_reach boolean no budget would let its states be listed
---@return Plan made
function planner.as_estimate(made, is_beyond_reach)
  local reason = "%s has width %d, with more states than can be planned%s"
  made.is_estimate = reason:format(escape.brief(made.title), made.width, is_beyond_reach and " in any budget" or "")
  return made
end

---@param graph Graph
---@param order integer[]
---@return Plan
function planner.plan(graph, order)
  local builder, width = plan_builder.new(integrand.title(graph)), treewidth.width(graph, order)
  if width > MAX_WIDTH then
    refuse_width(builder.plan.title, width, " in this order")
  end
  local state, bound, degree, bits = eliminator.start(builder.sink, graph), rational(1), 0, 0
  for _, x in ipairs(order) do
    local row, neighbours = builder:row(graph.names[x]), graph.neighbours[x]
    eliminator.eliminate(builder.sink, graph, state, x)
    row.neighbours = network.names_of(
      graph,
      list.filter(neighbours, function(v)
        return state.left[v]
      end)
    )
    row.block, row.states = network.names_of(graph, state.newest.axes), state.newest.states.count
    row.values = state.newest.message.values
    -- A vertex that is integrated has used an edge, or two edges for its one factor x.
    bound = bound * integrand.denominator_for_degree(math.max(#neighbours - 1, 0))
    degree, bits = math.max(degree, #neighbours), bits + 2.5 * (#neighbours + 1)
  end
  builder:result(eliminator.finish(builder.sink, state), bound, degree)
  local made, seen, is_listed = builder:finish(), {}, true
  made.graph, made.order, made.arguments, made.width, made.method = graph, order, graph.arguments, width, "frontier"
  made.gmp_bytes, made.moves = made.memory * (64 + bits / 8), 0
  for _, step in ipairs(made.steps) do
    if step.moves and not seen[step.moves] then
      made.moves, seen[step.moves] = made.moves + step.moves.count, true
      is_listed = is_listed and step.moves.packed
    end
  end
  graph.atlas:keep(nil)
  made.table_bytes = made.moves * cost.BYTES_A_MOVE
  made.seconds = SECONDS_A_MULTIPLY_ADD * made.work * #tostring(made.bound) / DIGITS_A_PRIME
  made.is_estimate = false
  return is_listed and made or planner.as_estimate(made, graph.atlas.allowance == MAX_MOVES or width > states.MAX_SLOTS)
end

return planner
