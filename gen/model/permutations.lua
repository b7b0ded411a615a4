-- The terms of p(G): permutations along the edges, with only even cycles and fixed points, no two
-- of which are neighbours.
local permutations = {}

--- Visits each with one direction of its long cycles. `weight` is the sign times the number of
--- directions. `visit` must not keep `successor`.
---@param graph Network
---@param visit fun(successor: integer[], weight: integer): boolean? true to stop
---@param max_moves? number to try, dead ends included
---@return boolean completed
function permutations.each(graph, visit, max_moves)
  local n, neighbours, adjacent = graph.n, graph.neighbours, graph.adjacent
  local successor, moves_left = {}, max_moves or math.huge
  local place_from

  --- The neighbour of a fixed point needs a partner. Seeing that early saves exponentially many dead ends.
  ---@param v integer
  ---@return boolean
  local function has_free_neighbour(v)
    for _, w in ipairs(neighbours[v]) do
      if not successor[w] then
        return true
      end
    end
    return false
  end

  --- Grows a path whose vertices so far, from `start` to `tip`, have successors.
  ---@param start integer
  ---@param tip integer
  ---@param length integer
  ---@param weight integer
  ---@return boolean? stopped
  local function extend(start, tip, length, weight)
    local around = neighbours[tip]
    moves_left = moves_left - #around
    for index = 1, #around do
      local v = around[index]
      if not successor[v] then
        successor[tip], successor[v] = v, start
        local closes = length == 1 or length % 2 == 1 and adjacent[v][start] and successor[start] < v
        if
          closes and place_from(start + 1, length == 1 and weight or -2 * weight)
          or extend(start, v, length + 1, weight)
        then
          return true
        end
        successor[v] = false
      end
    end
    return moves_left < 0
  end

  ---@param v integer
  ---@param weight integer
  ---@return boolean? stopped
  function place_from(v, weight)
    while successor[v] do
      v = v + 1
    end
    if v > n then
      return visit(successor, weight)
    end
    successor[v] = v
    local may_be_fixed = true
    for _, w in ipairs(neighbours[v]) do
      may_be_fixed = may_be_fixed and successor[w] ~= w and (successor[w] or has_free_neighbour(w))
    end
    local stopped = may_be_fixed and place_from(v + 1, weight) or extend(v, v, 1, weight)
    successor[v] = false
    return stopped
  end

  return not place_from(1, 1)
end

return permutations
