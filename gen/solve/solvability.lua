-- p(G): the probability of a stable matching when everyone ranks only their neighbours. It is a product
-- over the components, of which a bipartite one gives 1, and a complete one p_n.
local answers = require "roomgen.solve.answers"
local chooser = require "roomgen.solve.chooser"
local console = require "roomgen.base.console"
local errors = require "roomgen.base.errors"
local escape = require "roomgen.base.escape"
local list = require "roomgen.base.list"
local network = require "roomgen.model.network"
local question = require "roomgen.model.question"
local rational = require "roomgen.base.rational"

local solvability = {}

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

--- Raises its refusal before any long work.
---@param graph Network
---@param asked Question of one component
---@param settings Settings completed
---@return Job
local function choose(graph, asked, settings)
  local job, reason = errors.unless_over_limit(chooser.choose, asked, settings)
  if not job then
    local command = escape.command(list.join({ "roomgen", "simulate" }, graph.arguments))
    errors.over_limit("%s; `%s` estimates the same number", reason, escape.brief(command, 200))
  elseif job.method.run and settings.checkpoint then
    console.remark("%s; so its permutations are listed, which stores no checkpoint", job.passed_over)
  end
  return job
end

---@param graph Network
---@param settings Settings completed; with a memo, a stream of graphs shares its work
---@return Rational
function solvability.probability(graph, settings)
  local named, jobs, components = chooser.named(settings.method, "graph"), {}, graph.adjacency:components()
  settings = list.with(settings, { is_to_run = true, memo = settings.memo or {} })
  settings.shard = nil -- a graph has no shards
  settings.method, settings.memo.name = named and named.name or settings.order and "frontier", graph.name or "the graph"
  local refusal = named and named.refusal and named.refusal({ breadth_first = graph }, settings)
  if refusal then
    errors.bad_input("%s", refusal)
  end
  local is_for_all = settings.order and settings.order ~= "auto" and settings.order ~= "anneal" and graph.n > 0
  local order = is_for_all -- a search is for each component that needs it
    and require("roomgen.order.resolve").order(chooser.graph(question.about(graph), settings), settings)
  for index, vertices in ipairs(components) do
    if not (settings.shortcuts and vertices.is_bipartite) then
      local component, n = network.induced(graph, vertices), #vertices
      component.name = ("component %d of %s"):format(index, graph.name or "G")
      local asked = { kind = "graph", n = n, network = components[2] and component or graph, breadth_first = component }
      local own_order = order and (components[2] and restricted(order, vertices) or order) or nil
      local is_complete = settings.shortcuts and not settings.method and component.edge_count == n * (n - 1) // 2
      jobs[#jobs + 1] = is_complete and errors.unless_over_limit(chooser.choose, { kind = "prob", n = n }, settings)
        or choose(graph, asked, list.with(settings, { order = own_order }))
    end
  end
  if settings.checkpoint then
    require("roomgen.run.checkpoint").note_product(settings.checkpoint, graph, list.pluck(jobs, "question"))
  end
  local product = rational(1)
  for _, job in ipairs(jobs) do
    product = product * answers.compute(job, settings)[1]
  end
  return product
end

return solvability
