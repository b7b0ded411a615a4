-- The exports of p(G). The plain styles spell out each permutation.
local errors = require "roomgen.base.errors"
local escape = require "roomgen.base.escape"
local integrals = require "roomgen.emit.integrals"
local integrand = require "roomgen.model.integrand"
local permutations = require "roomgen.model.permutations"

local exports = { textbook_bytes = integrals.textbook_bytes }

local MAX_SPELLED_VERTICES = 30000 -- over all the permutations
local SUM = "of (-1)^e P over the permutations along the edges that have only even cycles and fixed points; e counts"
  .. " the cycles of length 4 or more. P is the integral over [0, 1] in each x_i, of the product of (1 - x_i x_j) over"
  .. " the edges i-j that are not used, times x_i for each i on such a cycle. A fixed point's x is 1."

---@param plan Plan
---@return table[]
function exports.describe(plan)
  return integrals.describe(plan, { { "Sum", SUM } }, {})
end

---@param plan Plan
---@param style "textbook"|"gp"
---@return string
function exports.plain(plan, style)
  local terms = {}
  local completed = permutations.each(plan.graph, function(successor, weight)
    local cycles, seen = {}, {}
    for start = 1, plan.graph.n do
      local cycle, v = {}, start
      while not seen[v] do
        cycle[#cycle + 1], seen[v], v = v, true, successor[v]
      end
      cycles[#cycles + 1] = cycle[1] and cycle
    end
    terms[#terms + 1] = { graph = integrand.of_permutation(plan.graph, cycles), order = plan.order, weight = weight }
    return #terms * plan.graph.n > MAX_SPELLED_VERTICES
  end, 100 * MAX_SPELLED_VERTICES)
  return completed and integrals.source(terms, plan.order, style)
    or errors.over_limit("%s has too many permutations to spell out; use --style kernel", escape.brief(plan.title))
end

return exports
