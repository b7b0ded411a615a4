-- Graphs that need no file, such as ring:9:2 or king:3x3, and ranges of them, such as king:3x2..40.
local errors = require "roomgen.base.errors"
local escape = require "roomgen.base.escape"
local list = require "roomgen.base.list"
local native = require "roomgen.native"
local network = require "roomgen.model.network"

local family = {}

local MAX_COMPLETE = 1000
local ROOK, KING = { { 0, 1 }, { 1, 0 } }, { { 0, 1 }, { 1, 0 }, { 1, 1 }, { 1, -1 } }

---@param n integer
---@param reach? number
---@return userdata adjacency
local function ring(n, reach)
  local adjacency = native.adjacency(n)
  for distance = 1, math.floor(math.min(reach or 1, n // 2)) do
    for v = 1, n do
      adjacency:join(v, (v + distance - 1) % n + 1)
    end
  end
  return adjacency
end

--- Numbered row by row.
---@param moves integer[][] down and right
---@param wraps boolean
---@return fun(rows: integer, columns: integer): userdata
local function board(moves, wraps)
  return function(rows, columns)
    local adjacency = native.adjacency(rows * columns)
    for v = 0, rows * columns - 1 do
      for _, move in ipairs(moves) do
        local row, column = v // columns + move[1], v % columns + move[2]
        local w = row % rows * columns + column % columns
        if w ~= v and (wraps or row < rows and column >= 0 and column < columns) then
          adjacency:join(v + 1, w + 1)
        end
      end
    end
    return adjacency
  end
end

local KINDS = {
  ring = { make = ring, between = ":", sizes = { [1] = true, [2] = true } },
  complete = {
    make = function(n)
      return network.complete(n).adjacency
    end,
    between = ":",
    sizes = { [1] = true },
  },
  grid = { make = board(ROOK, false), between = "x", sizes = { [2] = true } },
  king = { make = board(KING, false), between = "x", sizes = { [2] = true } },
  torus = { make = board(ROOK, true), between = "x", sizes = { [2] = true } },
  ["king-torus"] = { make = board(KING, true), between = "x", sizes = { [2] = true } },
}

---@param kind string
---@param sizes number[]
---@return integer vertices
local function check(kind, sizes)
  local n = KINDS[kind].between == "x" and (sizes[1] + 0.0) * sizes[2] or sizes[1]
  network.check_size(n)
  if kind == "ring" and n < 3 then
    errors.bad_input("a ring has at least 3 vertices, not %d", n)
  elseif kind == "complete" and n > MAX_COMPLETE then
    errors.over_limit("complete:%d is over the limit of %d; `roomgen simulate %d` needs no graph", n, MAX_COMPLETE, n)
  end
  network.check_size(sizes[#sizes])
  return math.tointeger(n)
end

---@class Family
---@field first integer the size that varies, or else the first
---@field last integer
---@field is_range boolean
---@field get fun(size: integer): Network

--- One of the sizes may be a range. Both of its ends are checked at once.
---@param written string
---@return Family
function family.range(written)
  local kind, rest = written:lower():gsub("×", "x"):match("^%s*([%a-]+)%s*:(.*)$")
  local sizes, varying, last, is_readable = {}, nil, nil, KINDS[kind] ~= nil
  local between = is_readable and KINDS[kind].between or ":"
  for part in ((rest or "") .. between):gmatch("([^" .. between .. "]*)" .. between) do
    local low, high = part:match("^%s*(%d+)%s*%.%.%s*(%d+)%s*$")
    sizes[#sizes + 1] = tonumber(low or part:match("^%s*(%d+)%s*$") or 0)
    if low and varying then
      errors.bad_input("only one size of the family %s can be a range", escape.quoted(written))
    elseif low then
      varying, last = #sizes, tonumber(high)
    end
    is_readable = is_readable and sizes[#sizes] > 0
  end
  if not is_readable or not KINDS[kind].sizes[#sizes] then
    errors.bad_input(
      "cannot read the family %s; write one like ring:9, ring:9:2, grid:3x4, king:3x3, torus:3x5, king-torus:3x4"
        .. " or complete:6",
      escape.quoted(written)
    )
  end
  local self = { first = sizes[varying or 1], last = last or sizes[1], is_range = varying ~= nil }
  if self.first > self.last then
    errors.bad_input("the range in %s is empty: its first number is above its last", escape.quoted(written))
  end
  check(kind, sizes)
  check(kind, list.with(sizes, { [varying or 1] = self.last }))
  function self.get(size)
    local chosen = list.with(sizes, { [varying or 1] = size })
    local made = network.of_adjacency(check(kind, chosen), KINDS[kind].make(chosen[1], chosen[2]))
    made.name = kind .. ":" .. table.concat(chosen, KINDS[kind].between)
    made.arguments = { "--family", made.name }
    return made
  end
  return self
end

---@param written string
---@return Network
function family.parse(written)
  local found = family.range(written)
  if found.is_range then
    errors.bad_input("%s is a range of graphs, and one is needed here", escape.quoted(written))
  end
  return found.get(found.first)
end

return family
