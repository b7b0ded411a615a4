-- The states of a frontier, and the tables of moves between sets of them. See docs/graphs.md.
--
-- A state is an integer with a few bits for each slot, that is, for each vertex of the frontier.
-- Tables depend on slots and not on vertices, so a long graph meets the same few again and again.
local native = require "roomgen.native"

local states = { MAX_SLOTS = 12 }

local BITS, MASK = 5, 31
local FREE, DONE, END = 0, 1, 2 -- an end adds twice its other end's slot, and its path's parity
local INTEGRATED, FIXED = 0, 1 -- these two lines are as in runtime/interface/frontier.h
local TIMES_X, TIMES_Y, CLOSES, UNUSED = 1, 2, 4, 8

---@class StateSet
---@field count number
---@field id? integer none if there are too many to list, and the count is an upper estimate
---@field packed? string the states, ascending, as 64-bit integers

---@class Transition a table of moves, as a Constant, and the states that it leads to
---@field to StateSet
---@field count number of moves
---@field packed? string none if it is an estimate

---@class Shelf what the atlases of a graph, or of a stream, share
---@field sets table<string, StateSet> weak, like the next: an entry lasts while something uses it
---@field known table<string, Transition>
---@field set_count integer
---@field recent Transition[] kept for later orders and graphs
---@field recent_moves number
---@field kept? Atlas

--- Lists the transitions of one order, up to a number of moves. It pays for each that it uses, even
--- if another atlas has listed it, so what an order may list does not depend on what went before.
---@class Atlas
---@field allowance number
---@field moves_left number
---@field listed number moves in the tables that it has used
---@field used table<string, Transition>
---@field shelf Shelf
---@field empty StateSet
local Atlas = {}
Atlas.__index = Atlas

local WEAK = { __mode = "v" }
local FIELDS = { rg_move = 2, rg_meeting = 4 } -- after the target
local STATES_AT_ONCE = 256
local RECENT_SHARE = 0.1 -- of an allowance

---@param moves number how many it may work out
---@param earlier? Atlas whose tables serve again
---@return Atlas
function states.atlas(moves, earlier)
  local shelf = earlier and earlier.shelf
    or { sets = setmetatable({}, WEAK), known = setmetatable({}, WEAK), set_count = 0, recent = {}, recent_moves = 0 }
  local self = setmetatable({ allowance = moves, moves_left = moves, listed = 0, used = {}, shelf = shelf }, Atlas)
  self.empty = earlier and earlier.empty or self:intern(("i8"):pack(FREE))
  return self
end

---@param packed string
---@return StateSet
function Atlas:intern(packed)
  local shelf = self.shelf
  local set = shelf.sets[packed]
  if not set then
    shelf.set_count = shelf.set_count + 1
    set = { id = shelf.set_count, count = #packed // 8, packed = packed }
    shelf.sets[packed] = set
  end
  return set
end

---@param set StateSet
---@return integer[]
local function listed(set)
  local all = {}
  for first = 1, set.count, STATES_AT_ONCE do
    local count = math.min(STATES_AT_ONCE, set.count - first + 1)
    table.move({ ("i8"):rep(count):unpack(set.packed, 8 * first - 7) }, 1, count, first, all)
  end
  return all
end

---@param key string
---@param made Transition
function Atlas:shelve(key, made)
  local shelf = self.shelf
  shelf.known[key], shelf.recent_moves = made, shelf.recent_moves + made.count
  table.insert(shelf.recent, made)
  if shelf.recent_moves > RECENT_SHARE * self.allowance then
    shelf.recent, shelf.recent_moves = {}, 0
  end
end

--- Holds on to the tables of an order that is about to be planned again.
---@param chosen? Atlas
function Atlas:keep(chosen)
  self.shelf.kept = chosen
end

local possible = { [-1] = 0.0, [0] = 1.0 }

--- Every state of that many slots: the last is free, done, or joined to another at either parity.
---@param slots integer
---@return number
function states.possible(slots)
  for size = #possible + 1, slots do
    possible[size] = 2 * possible[size - 1] + 2 * (size - 1) * possible[size - 2]
  end
  return possible[slots]
end

---@param slots integer
---@param moves number
---@return Transition
function states.estimate(slots, moves)
  return { to = { count = states.possible(slots) }, count = moves }
end

---@alias AddMove fun(target: integer, ...: integer)

--- Numbers the targets and sorts the moves by them.
---@param key string
---@param effort number roughly how many moves it will try
---@param type "rg_move"|"rg_meeting"
---@param each_move fun(add: AddMove)
---@return Transition? none if it is over what is left of the allowance
function Atlas:transition(key, effort, type, each_move)
  if self.used[key] or effort > self.moves_left then
    return self.used[key]
  end
  local made = self.shelf.known[key]
  if not made then
    local targets, packed, count = native.tabulate(FIELDS[type], each_move)
    made = { type = type, to = self:intern(targets), count = count, packed = packed }
    self:shelve(key, made)
  end
  self.used[key], self.listed = made, self.listed + made.count
  self.moves_left = self.moves_left - math.max(effort, made.count)
  return made
end

---@param state integer
---@param slot integer
---@param code integer
---@return integer
local function with(state, slot, code)
  return state & ~(MASK << BITS * slot) | code << BITS * slot
end

---@param state integer
---@param places integer[] the new slot, from 0, of each old one, from 1
---@return integer
local function renumbered(state, places)
  local result = 0
  for index = 1, #places do
    local code = state & MASK
    if code >= END then
      code = END + 2 * places[code >> 1] + (code & 1)
    end
    result, state = result | code << BITS * places[index], state >> BITS
  end
  return result
end

--- The vertex that moves to slot `top` is to go. If it is free, it either stays a fixed point, and
--- then is as good as done, or it has to be done by the last of its edges.
---@param from StateSet
---@param places integer[]
---@param top integer
---@param has_edges boolean
---@return Transition?
function Atlas:moments(from, places, top, has_edges)
  local key = ("m%d %d %s %s"):format(from.id, top, has_edges, table.concat(places, " "))
  local finished = has_edges and DONE or FREE -- without edges, the slot is dropped at once
  return self:transition(key, 2 * from.count, "rg_move", function(add)
    for index, old in ipairs(listed(from)) do
      local state = renumbered(old, places)
      local code = state >> BITS * top
      if code == FREE or code == DONE then
        add(with(state, top, finished), index - 1, code == FREE and FIXED or INTEGRATED)
      end
      if code ~= DONE and has_edges then
        add(state, index - 1, INTEGRATED)
      end
    end
  end)
end

--- An edge on a long cycle. A vertex gets its factor x with its second edge.
---@param state integer
---@param x integer
---@param y integer
---@return integer? state none if it would close an odd cycle
---@return integer? how
local function lengthened(state, x, y)
  local at_x, at_y = state >> BITS * x & MASK, state >> BITS * y & MASK
  local first, last = at_x == FREE and x or (at_x >> 1) - 1, at_y == FREE and y or (at_y >> 1) - 1
  state = with(with(state, x, DONE), y, DONE)
  if first == y then
    return at_x & 1 == 1 and state or nil, TIMES_X | TIMES_Y | CLOSES
  end
  local parity = (at_x + at_y + 1) & 1
  return with(with(state, first, END + 2 * last + parity), last, END + 2 * first + parity),
    (at_x == FREE and 0 or TIMES_X) | (at_y == FREE and 0 or TIMES_Y)
end

--- The three uses of the edge from the top slot x to y. After its last edge, x is dropped.
---@param from StateSet
---@param x integer
---@param y integer
---@param is_last boolean
---@return Transition?
function Atlas:edge(from, x, y, is_last)
  return self:transition(("e%d %d %d %s"):format(from.id, x, y, is_last), 2 * from.count, "rg_move", function(add)
    ---@param index integer
    ---@param state? integer
    ---@param how integer
    local function move(index, state, how)
      if state and (not is_last or state >> BITS * x == DONE) then
        add(is_last and with(state, x, FREE) or state, index - 1, how)
      end
    end
    for index, state in ipairs(listed(from)) do
      local at_x, at_y = state >> BITS * x, state >> BITS * y & MASK
      move(index, state, UNUSED)
      if at_x == FREE and at_y == FREE then
        move(index, with(with(state, x, DONE), y, DONE), 0)
      end
      if at_x ~= DONE and at_y ~= DONE then
        move(index, lengthened(state, x, y))
      end
    end
  end)
end

---@param state integer
---@return {state: integer, done: integer, ends: integer} with a bit for each such slot
local function described(state)
  local done, ends = 0, 0
  for slot = 0, states.MAX_SLOTS - 1 do
    local code = state >> BITS * slot & MASK
    done, ends = done | (code == DONE and 1 << slot or 0), ends | (code >= END and 1 << slot or 0)
  end
  return { state = state, done = done, ends = ends }
end

--- Joins the paths of two states at the slots `met`, where both have an end.
---@param left integer
---@param right integer
---@param ends integer the other slots with an end
---@param met integer
---@return integer? state none if they close an odd cycle
---@return integer? factor
local function merged(left, right, ends, met)
  local state, factor, unvisited = left | right, 1, met
  ---@param slot integer
  ---@return integer stop an end, or `slot` again after a cycle
  ---@return integer parity
  local function follow(slot)
    local side, parity = left >> BITS * slot & MASK >= END and left or right, 0
    repeat
      local code = side >> BITS * slot & MASK
      slot, parity, side = (code >> 1) - 1, parity ~ code & 1, side ~ left ~ right
      local goes_on = unvisited >> slot & 1 == 1
      unvisited = unvisited & ~(1 << slot)
    until not goes_on
    return slot, parity
  end
  for slot = 0, states.MAX_SLOTS - 1 do
    if ends >> slot & 1 == 1 then
      local stop, parity = follow(slot)
      state, ends = with(with(state, slot, END + 2 * stop + parity), stop, END + 2 * slot + parity), ends & ~(1 << stop)
    end
  end
  for slot = 0, states.MAX_SLOTS - 1 do
    if unvisited >> slot & 1 == 1 then
      unvisited = unvisited & ~(1 << slot)
      if select(2, follow(slot)) == 1 then
        return nil
      end
      factor = -2 * factor
    end
    state = met >> slot & 1 == 1 and with(state, slot, DONE) or state
  end
  return state, factor
end

--- The left piece keeps its slots.
---@param left StateSet
---@param right StateSet
---@param places integer[] of the right piece's slots
---@return Transition?
function Atlas:join(left, right, places)
  local key = ("j%d %d %s"):format(left.id, right.id, table.concat(places, " "))
  return self:transition(key, left.count * right.count, "rg_meeting", function(add)
    local others = {}
    for index, state in ipairs(listed(right)) do
      others[index] = described(renumbered(state, places))
    end
    for i, state in ipairs(listed(left)) do
      local a = described(state)
      for j, b in ipairs(others) do
        if a.done & (b.done | b.ends) == 0 and a.ends & b.done == 0 then
          local met, target, factor = a.ends & b.ends, state | b.state, 1
          if met ~= 0 then
            target, factor = merged(state, b.state, a.ends ~ b.ends, met)
          end
          if target then
            add(target, i - 1, j - 1, factor, met)
          end
        end
      end
    end
  end)
end

return states
