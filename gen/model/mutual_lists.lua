-- Makes preference lists mutual: a listing that is not returned is dropped, or returned in the last place.
local list = require "roomgen.base.list"

local mutual_lists = {}

---@param n integer
---@param orders integer[][]
---@return integer[][] listers of each person
local function listers_of(n, orders)
  local listers = {}
  for w = 1, n do
    listers[w] = {}
  end
  for v, order in ipairs(orders) do
    for _, w in ipairs(order) do
      table.insert(listers[w], v)
    end
  end
  return listers
end

---@param n integer people, of whom the last may have no list
---@param orders integer[][] without repeats, and without their owners
---@param keeps fun(v: integer, w: integer): boolean whether it counts that v lists w in vain
---@param refuse_guess fun(w: integer, one: integer, other: integer) for two who would both come last in w's list
---@return integer[][]
function mutual_lists.of(n, orders, keeps, refuse_guess)
  if #orders == n and list.sum(list.map(orders, rawlen)) == n * (n - 1) then
    return orders
  end
  local mutual, unranked = {}, {}
  for v, listers in ipairs(listers_of(n, orders)) do
    local returns = list.positions(listers)
    mutual[v] = list.filter(orders[v] or {}, function(w)
      if returns[w] or not keeps(v, w) then
        return returns[w]
      elseif unranked[w] then
        refuse_guess(w, unranked[w], v)
      end
      unranked[w] = v
      return true
    end)
  end
  for w, v in pairs(unranked) do
    table.insert(mutual[w], v)
  end
  return mutual
end

return mutual_lists
