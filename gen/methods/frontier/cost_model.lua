-- What an order of p(G) costs, roughly: fitted to the plans of cubic, planar, geometric and random graphs.
local model = require "roomgen.order.model"
local states = require "roomgen.methods.frontier.states"

local flattened, power = model.flattened, model.power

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

return frontier
