-- The exports of p(G). The plain styles spell out each permutation.
local errors = require "roomgen.base.errors"
local escape = require "roomgen.base.escape"
local integrals = require "roomgen.emit.integrals"
local integrand = require "roomgen.model.integrand"
local permutations = require "roomgen.model.permutations"

local exports = { textbook_bytes = integrals.textbook_bytes }

local MAX_SPELLED_VERTICES = 30000 -- over all the permutations
local VALUE = "the probability of a stable matching when people rank only their neighbours along the edges below,"
  .. " and would rather have any of them than be alone. "
local SUM = "of (-1)^e P over the permutations along the edges that have only even cycles and fixed points; e counts"
  .. " the long cycles, of length 4 or more. P is the integral over [0, 1] in each x_i, of the product of (1 - x_i x_j)"
  .. " over the edges i-j that no cycle uses, times x_i for each i on a long cycle. A fixed point's x is 1, and is not"
  .. " integrated. The x_i go in the order below."
local TERMS = "Two fixed points that are neighbours give P = 0, and are left out. A long cycle is listed in one of its"
  .. " two directions, so a term has the weight (-2)^e."
local STATES = "The kernel adds up the permutations that look alike to the people who remain. A state says of each"
  .. " whether they are free, done, or the end of a path, with its other end and the parity of its length. An edge is"
  .. " unused, with the factor 1 - x_i x_j; or a pair of two free people; or on a long cycle, with the factor x for"
  .. " each who was an end, and -2 for the sign and the two directions if it closes an even one. A person who goes is"
  .. " a fixed point if free, and is integrated if done; an end drops the state. The tables of moves number the states."

---@param plan Plan
---@param style string
---@return table[]
function exports.describe(plan, style)
  local how = style == "kernel" and { "States", STATES } or { "Terms", TERMS }
  return integrals.describe(plan, { { "Value", VALUE .. integrals.SOURCE }, { "Sum", SUM }, how }, {})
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
    or errors.over_limit("%s has too many permutations to spell out", escape.brief(plan.title))
end

return exports
