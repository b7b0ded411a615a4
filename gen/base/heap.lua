-- A priority queue of whole numbers whose scores may change.
local heap = {}

---@class Heap
---@field scores table<integer, number>
local Heap = {}
Heap.__index = Heap

---@return Heap
function heap.new()
  return setmetatable({ scores = {}, entries = {}, places = {} }, Heap)
end

---@param a integer
---@param b integer
---@return boolean
function Heap:precedes(a, b)
  local score_a, score_b = self.scores[a], self.scores[b]
  return score_a < score_b or score_a == score_b and a < b
end

--- Moves the item from that place to where it belongs.
---@param item integer
---@param at integer
function Heap:settle(item, at)
  local entries, places = self.entries, self.places
  while at > 1 and self:precedes(item, entries[at // 2]) do
    entries[at], places[entries[at // 2]], at = entries[at // 2], at, at // 2
  end
  while entries[2 * at] do
    local child = entries[2 * at + 1] and self:precedes(entries[2 * at + 1], entries[2 * at]) and 2 * at + 1 or 2 * at
    if not self:precedes(entries[child], item) then
      break
    end
    entries[at], places[entries[child]], at = entries[child], at, child
  end
  entries[at], places[item] = item, at
end

--- Adds the item, or changes its score.
---@param item integer
---@param score number
function Heap:set(item, score)
  self.scores[item] = score
  self:settle(item, self.places[item] or #self.entries + 1)
end

--- Removes the item of the lowest score; a tie goes to the lowest number.
---@return integer?
function Heap:pop()
  local first, last = self.entries[1], table.remove(self.entries)
  if first ~= last then
    self:settle(last, 1)
  end
  if first then
    self.scores[first], self.places[first] = nil, nil
  end
  return first
end

return heap
