-- Where each message of one rank is, and when: in memory, in the scratch file, or on another rank.
-- Time counts that rank's visits. A message comes during the visit before its reader's, and goes during the
-- visit after its writer's, so that moving overlaps computing.
local list = require "roomgen.base.list"
local rank_shares = require "roomgen.methods.paths.rank_shares"

local message_places = {}

local SHORTEST_SPILL = 4 -- visits; a shorter wait would leave no memory free

---@class Stay of a message in memory
---@field first integer
---@field last integer
---@field node integer the top node that it crosses, from 1
---@field writer? integer the time of that visit, unless it comes from elsewhere
---@field reader? integer likewise, unless it goes elsewhere
---@field rank? integer at the other end
---@field tag? integer
---@field block? integer of the scratch file, which has room for one message in each

---@class MessagePlaces
---@field visits integer[] their members
---@field stays Stay[]
---@field most_held integer messages in memory at once
---@field blocks integer the most in the scratch file at once
---@field spilled integer messages in all
---@field sent integer

---@param shared RankShares
---@param rank integer
---@return MessagePlaces
local function without_scratch(shared, rank)
  local self = { visits = {}, stays = {}, blocks = 0, spilled = 0, sent = 0 }
  for round = rank_shares.rounds(shared) - 1, 0, -1 do
    for turn, group in ipairs(shared.own[rank]) do
      local members, time = round << shared.group_bits | group, #self.visits + 1
      self.visits[time] = members
      for node = 1, shared.top do
        local is_output = members >> node - 1 & 1 == 1
        local other, its_time, its_turn = rank_shares.locate(shared, members ~ 1 << node - 1)
        local stay
        if other == rank then
          stay = is_output and { first = time, last = its_time, node = node, writer = time, reader = its_time }
        elseif is_output then
          stay = { first = time, last = rank_shares.sent_by(shared, rank, time, other), node = node, writer = time }
          stay.rank, stay.tag, self.sent = other, its_turn * shared.top + node, self.sent + 1
        else
          stay = { first = math.max(time - 1, 1), last = time, node = node, reader = time }
          stay.rank, stay.tag = other, turn * shared.top + node
        end
        self.stays[#self.stays + 1] = stay or nil
      end
    end
  end
  return self
end

---@param self MessagePlaces
---@param gaps Stay[] those that are out of memory between their ends
---@return integer[] by time
local function held(self, gaps)
  local counts = list.map(list.range(0, #self.visits), function()
    return 0
  end)
  for _, stay in ipairs(self.stays) do
    counts[stay.first], counts[stay.last + 1] = counts[stay.first] + 1, counts[stay.last + 1] - 1
  end
  for _, stay in ipairs(gaps) do
    counts[stay.first + 2], counts[stay.last - 1] = counts[stay.first + 2] - 1, counts[stay.last - 1] + 1
  end
  for time = 2, #counts do
    counts[time] = counts[time] + counts[time - 1]
  end
  return counts
end

--- The shortest waits get the memory first, since every message costs the disk the same.
---@param self MessagePlaces
---@param room number messages
---@return Stay[] those left out, in the order of their writers
local function choose_spills(self, room)
  local candidates = list.filter(self.stays, function(stay)
    return not stay.rank and stay.last - stay.first >= SHORTEST_SPILL
  end)
  local counts, by_wait, is_kept = held(self, candidates), {}, {}
  for _, stay in ipairs(candidates) do
    local wait = stay.last - stay.first
    by_wait[wait] = by_wait[wait] or {}
    table.insert(by_wait[wait], stay)
  end
  for _, wait in ipairs(list.sorted_keys(by_wait)) do
    for _, stay in ipairs(by_wait[wait]) do
      local time = stay.last - 2
      while time >= stay.first + 2 and counts[time] < room do
        time = time - 1
      end
      is_kept[stay] = time < stay.first + 2
      for kept = stay.first + 2, is_kept[stay] and stay.last - 2 or 0 do
        counts[kept] = counts[kept] + 1
      end
    end
  end
  return list.filter(candidates, function(stay)
    return not is_kept[stay]
  end)
end

--- Cuts each of these stays in two. The disk works in order, so a block is free once its read is asked for.
---@param self MessagePlaces
---@param spills Stay[]
local function spill(self, spills)
  local vacant, freed_before, time = {}, {}, 0
  for _, stay in ipairs(spills) do
    while time < stay.writer do
      time = time + 1
      table.move(freed_before[time] or {}, 1, #(freed_before[time] or {}), #vacant + 1, vacant)
    end
    stay.block = table.remove(vacant) or self.blocks
    self.blocks = math.max(self.blocks, stay.block + 1)
    local back = { first = stay.last - 1, last = stay.last, node = stay.node, reader = stay.reader, block = stay.block }
    freed_before[back.first] = list.join(freed_before[back.first] or {}, { stay.block })
    self.stays[#self.stays + 1], stay.last, stay.reader = back, stay.first + 1, nil
  end
  self.spilled = #spills
end

---@param shared RankShares
---@param rank integer
---@param room? number messages that memory may hold, if there is a scratch file
---@return MessagePlaces
function message_places.new(shared, rank, room)
  local self = without_scratch(shared, rank)
  if room then
    spill(self, choose_spills(self, room))
  end
  self.most_held = 0
  for _, count in ipairs(held(self, {})) do
    self.most_held = math.max(self.most_held, count)
  end
  return self
end

return message_places
