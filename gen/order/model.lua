-- Cheap models of what an order costs. runtime/search/tree.c follows the shapes of the pieces, and
-- asks a model for the rest. A piece's size is its states times its block.
--
-- Only + - * / are used, since libm differs between machines and a seed must not.
local states = require "roomgen.plan.states"

local model = {}

---@class Model
---@field states fun(...: integer): number of a piece of some shape
---@field join? fun(shared: integer): number, number the work and the moves of a product, as shares of all pairs
---@field step fun(...: integer): ...: number the weights below, for a vertex that goes

---@class Weights of the piece before and after a vertex goes; 0 by default
---@field work {before: number?, between: number?, after: number?} on the sizes; between is old states times new block
---@field moves? {before: number, after: number} on the states
---@field values {before: number?, after: number?} on the sizes, for the most that is held at once

---@param weights Weights
---@return number ... in the order that tree.c takes
local function flattened(weights)
  local work, moves, values = weights.work, weights.moves or {}, weights.values
  return work.before, work.between, work.after, moves.before, moves.after, values.before, values.after
end

---@param base number
---@param exponent integer
---@return number
local function power(base, exponent)
  local product = 1.0
  for _ = 1, exponent do
    product = product * base
  end
  return product
end

--- p(G). The constants are fitted to the plans of cubic, planar, geometric and random graphs.
---@type Model
local frontier = {}

--- Not every state is reached: paths need cycles to get round one another, and vertices on the rim.
---@param width integer
---@param rim integer the piece's vertices that are next to its frontier
---@param cycles integer independent ones, the frontier included
---@return number
function frontier.states(width, rim, cycles)
  if rim <= 1 then
    return 1.0 + width * (width + 1) // 2
  end
  local lack_of_cycles = 0.083 * power(2.74, width) * power(0.74, rim) / (cycles + 1.15)
  local lack_of_rim = 0.115 * power(2.9, width) / power(2.9, rim)
  return states.possible(width) / (1 + lack_of_cycles + lack_of_rim)
end

---@param shared integer vertices of both frontiers
---@return number, number
function frontier.join(shared)
  return power(0.77, shared), 1
end

---@param old integer neighbours that the piece touches already
---@param new integer the others
---@return number ...
function frontier.step(old, new)
  local edges, between, after = old + new, 0, 0
  for edge = 1, edges do
    local moments = edges - edge + 1
    if edge == edges then
      after = after + (new == 0 and 2 or 1)
    elseif edge <= old then
      between = between + moments * (1.5 + 0.2 * edge)
    else
      after = after + moments * power(0.68, moments - 2)
    end
  end
  return flattened {
    work = { before = 1.3 * (edges + 1), between = between, after = after },
    moves = { before = 2 + 2.6 * math.min(edges, old + 1), after = 1.8 * math.max(new - 1, 0) },
    values = edges == 0 and { before = 1, after = 1 }
      or { after = new == 0 and 6.5 * old or new == 1 and 3 + 1.4 * old or 3.6 + 0.2 * old },
  }
end

--- One integral of a sparse graph: a piece is just its block.
---@type Model
local sparse = {}

---@return number
function sparse.states()
  return 1
end

---@return number, number
function sparse.join()
  return 1, 0
end

--- An edge doubles the block if it brings a new axis, and else adds about half.
---@param old integer
---@param new integer
---@return number ...
function sparse.step(old, new)
  local edges, after, share = old + new, 0, 1
  for moments = 1, edges do
    after, share = after + moments * share, share * (moments <= new and 0.5 or 0.7)
  end
  return flattened { work = { before = edges + 1, after = after }, values = { before = 1, after = 2 } }
end

--- A cycle type, or another dense integral: one piece, whose states are the rows of its bulk.
---@type Model
local dense = {}

---@param bulk integer
---@param gone integer
---@return number
function dense.states(bulk, gone)
  local rows = 1.0
  for k = 1, bulk do
    rows = rows * (gone + k) / k
  end
  return rows
end

--- Follows the cases of plan/elimination.lua. A variable that has missed one of those gone may be the lead.
---@param partners integer its neighbours outside the bulk
---@param leaving integer variables that leave the bulk
---@param degree integer its neighbours that have gone
---@param gone integer
---@param outside integer variables outside the bulk
---@return number ...
function dense.step(partners, leaving, degree, gone, outside)
  local terms, in_bulk, is_lead = gone + 1, degree == gone, degree == gone - 1
  local others = outside - (in_bulk and 0 or 1)
  local walks = (is_lead and leaving == 1 or in_bulk and leaving >= 1)
    and (partners == 0 or partners == 1 and others == 1 and (leaving == 1 or gone == 0))
  if walks then
    local work = { after = terms * (leaving > 1 and 2 or 1) }
    return flattened { work = work, values = { before = 1, after = 1 } }
  elseif is_lead and leaving == 0 and partners == 0 then
    return flattened { work = { before = 2 + gone / 2 }, values = { before = 2, after = 1 } }
  end
  local pulled = (degree + 1) / power(1 + 1 / terms, partners)
  local pulls = (leaving > 0 or in_bulk) and 2 * terms or terms
  return flattened {
    work = { after = pulled * (pulls + partners + 1) + partners * (partners + 1) / 2 },
    values = { before = 1, after = pulled + partners },
  }
end

---@param graph Graph
---@return Model
function model.of(graph)
  return graph.sums_permutations and frontier or graph.symmetric and dense or sparse
end

return model
