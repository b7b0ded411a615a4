-- Cheap models of what an order costs. runtime/search/tree.c follows the shapes of the pieces, and
-- asks a model for the rest. A piece's size is its states times its block.
--
-- Only + - * / are used, since libm differs between machines and a seed must not.
local model = { MARGIN = 1.5 } -- what the moves may be out by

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
function model.flattened(weights)
  local work, moves, values = weights.work, weights.moves or {}, weights.values
  return work.before, work.between, work.after, moves.before, moves.after, values.before, values.after
end

---@param base number
---@param exponent integer
---@return number
function model.power(base, exponent)
  local product = 1.0
  for _ = 1, exponent do
    product = product * base
  end
  return product
end

local flattened, power = model.flattened, model.power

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
  return graph.eliminator and graph.eliminator.model or graph.symmetric and dense or sparse
end

return model
