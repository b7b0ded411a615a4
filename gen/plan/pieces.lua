-- The messages of a sparse elimination: one for each connected piece that has gone.
local list = require "roomgen.base.list"

local pieces = {}

---@class Piece never changed once it is put
---@field message Message
---@field axes integer[] the vertices that it touches
---@field least integer its lowest vertex, which tells pieces of one size apart

---@class Pieces
---@field holding table<integer, Piece[]> by vertex; the lists are never changed
---@field closed Piece[] that touch no vertex

---@return Pieces
function pieces.new()
  return { holding = {}, closed = {} }
end

---@param self Pieces
---@return Pieces
function pieces.copy(self)
  return { holding = list.with(self.holding, {}), closed = list.join(self.closed) }
end

--- Smallest first. The order of a product must not depend on the order in which its factors arose.
---@param factors Piece[]
---@return Piece[]
function pieces.sorted(factors)
  factors = list.join(factors)
  table.sort(factors, function(a, b)
    local size_a, size_b = a.message.block, b.message.block
    return size_a < size_b or size_a == size_b and a.least < b.least
  end)
  return factors
end

--- Removes the pieces that touch x.
---@param self Pieces
---@param x integer
---@return Piece[] taken sorted
---@return integer least of them and x
function pieces.take(self, x)
  local taken, least, cleaned = self.holding[x] or {}, x, {}
  local is_taken = list.positions(taken)
  for _, piece in ipairs(taken) do
    least = math.min(least, piece.least)
    for _, v in ipairs(piece.axes) do
      self.holding[v] = cleaned[v] and self.holding[v]
        or list.filter(self.holding[v], function(other)
          return not is_taken[other]
        end)
      cleaned[v] = true
    end
  end
  self.holding[x] = nil
  return pieces.sorted(taken), least
end

---@param self Pieces
---@param piece Piece
function pieces.put(self, piece)
  for _, v in ipairs(piece.axes) do
    self.holding[v] = list.join(self.holding[v] or {}, { piece })
  end
  self.closed[#self.closed + 1] = #piece.axes == 0 and piece or nil
end

return pieces
