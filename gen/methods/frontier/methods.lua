-- p(G) as one elimination over all its permutations. See docs/graphs.md.

---@param asked Question
---@param settings Settings
---@return Graph that shares its tables with those before it
local function graph_of(asked, settings)
  local memo, planner = settings.memo or {}, require "roomgen.methods.frontier.planner"
  local graph = asked.graph or planner.of(asked.network, settings.memory, memo.atlas)
  memo.atlas = graph.atlas
  return graph
end

---@type Method[]
return {
  {
    name = "frontier",
    alias = "elimination",
    summary = "one elimination",
    kinds = { graph = true },
    seconds = function(asked)
      return 1e-9 * asked.n -- only its plan can tell
    end,
    graph = graph_of,
    plan = function(asked, settings)
      local plan_in = require("roomgen.methods.frontier.early_refusal").plan
      return require("roomgen.run.fitting_order").plan(graph_of(asked, settings), settings, plan_in)
    end,
    exports = "roomgen.methods.frontier.exports",
  },
}
