-- Graphs that need no file: ring:9, grid:3x4, king:3x3, complete:6.
local errors = require "roomgen.base.errors"
local escape = require "roomgen.base.escape"
local list = require "roomgen.base.list"
local network = require "roomgen.model.network"

local family = {}

local MAX_COMPLETE = 1000

---@param n integer
---@return Network
local function ring(n)
  if n < 3 then
    errors.bad_input("a ring has at least 3 vertices, not %d", n)
  end
  return network.new(
    n,
    list.map(list.range(1, n), function(v)
      return { v, v % n + 1 }
    end)
  )
end

--- Numbered row by row.
---@param rows integer
---@param columns integer
---@param moves integer[][] down and right
---@return Network
local function board(rows, columns, moves)
  local edges = {}
  for v = 0, rows * columns - 1 do
    for _, move in ipairs(moves) do
      local row, column = v // columns + move[1], v % columns + move[2]
      if row < rows and column >= 0 and column < columns then
        edges[#edges + 1] = { v + 1, row * columns + column + 1 }
      end
    end
  end
  return network.new(rows * columns, edges)
end

local BOARD_MOVES = {
  grid = { { 0, 1 }, { 1, 0 } },
  king = { { 0, 1 }, { 1, 0 }, { 1, 1 }, { 1, -1 } },
}

---@param written string
---@return Network
function family.parse(written)
  local kind, size = written:lower():gsub("×", "x"):match("^%s*(%a+)%s*:%s*(.-)%s*$")
  local rows, columns = (size or ""):match(BOARD_MOVES[kind] and "^(%d+)%s*x%s*(%d+)$" or "^(%d+)$")
  rows, columns = tonumber(rows or 0), tonumber(columns or 1)
  if not (BOARD_MOVES[kind] or kind == "ring" or kind == "complete") or rows == 0 or columns == 0 then
    errors.bad_input(
      "cannot read the family %s; write one like ring:9, grid:3x4, king:3x3 or complete:6",
      escape.quoted(written)
    )
  end
  network.check_size((rows + 0.0) * columns)
  if kind == "complete" and rows > MAX_COMPLETE then
    errors.over_limit(
      "complete:%d is over the limit of %d; `roomgen simulate %d` needs no graph",
      rows,
      MAX_COMPLETE,
      rows
    )
  end
  local made = kind == "ring" and ring(rows)
    or kind == "complete" and network.complete(rows)
    or board(rows, columns, BOARD_MOVES[kind])
  made.name = kind .. ":" .. rows .. (BOARD_MOVES[kind] and "x" .. columns or "")
  made.arguments = { "--family", made.name }
  return made
end

return family
