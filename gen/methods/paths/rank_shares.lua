-- Which rank visits which sub-cube, and in which order.
--
-- The lowest top nodes make a sub-cube's *group*, and the others its *round*. A rank has a few groups,
-- and counts down through the rounds. So all that waits long stays on one rank, which holds its share
-- of it, and a message to another rank is read in the same round. Ranks depend only on ranks with
-- larger groups, and follow those by a round or two, from one prime into the next.
local list = require "roomgen.base.list"

local rank_shares = {}

local SPARE_GROUP_BITS = 3 -- where ranks cannot have one group each, about 2^3 each come out even enough
local ROUND_BITS, LEAST_ROUND_BITS, MOST_TOP = 8, 4, 16

---@class RankShares
---@field top integer
---@field group_bits integer
---@field groups integer[] each after its supersets
---@field owner table<integer, integer> by group; rank 0 has the empty set
---@field turn table<integer, integer> by group: its place among its rank's, from 1
---@field own table<integer, integer[]> the groups, by rank; ranks without work are missing
---@field depth table<integer, integer> by rank: the longest chain of ranks that it waits for

---@param number integer
---@return integer
function rank_shares.bit_count(number)
  local count = 0
  while number ~= 0 do
    number, count = number & number - 1, count + 1
  end
  return count
end

---@param count integer
---@return integer bits that can number so many
function rank_shares.bits_for(count)
  local bits = 0
  while 1 << bits < count do
    bits = bits + 1
  end
  return bits
end

---@param ranks integer
---@return integer
local function wanted_group_bits(ranks)
  return rank_shares.bits_for(ranks) + (ranks & ranks - 1 == 0 and 0 or SPARE_GROUP_BITS)
end

--- With many rounds, what is on its way between ranks is little beside what waits.
---@param ranks integer
---@return integer
function rank_shares.wanted_top(ranks)
  local bits = wanted_group_bits(ranks)
  return math.max(math.min(bits + ROUND_BITS, MOST_TOP), bits + 2)
end

---@param top integer
---@param ranks integer
---@return RankShares
function rank_shares.new(top, ranks)
  local bits = math.min(wanted_group_bits(ranks), math.max(rank_shares.bits_for(ranks), top - LEAST_ROUND_BITS), top)
  local count = 1 << bits
  local self = { top = top, group_bits = bits, groups = list.range(0, count - 1), owner = {}, turn = {} }
  self.own, self.depth = {}, {}
  table.sort(self.groups, function(a, b)
    return rank_shares.bit_count(a) * count + a > rank_shares.bit_count(b) * count + b
  end)
  for position, group in ipairs(self.groups) do
    local rank = (count - position) * math.min(ranks, count) // count
    self.own[rank], self.depth[rank] = self.own[rank] or {}, self.depth[rank] or 0
    table.insert(self.own[rank], group)
    self.owner[group], self.turn[group] = rank, #self.own[rank]
    for node = 0, bits - 1 do
      local supplier = self.owner[group | 1 << node]
      self.depth[rank] = math.max(self.depth[rank], supplier ~= rank and self.depth[supplier] + 1 or 0)
    end
  end
  return self
end

---@param self RankShares
---@return integer
function rank_shares.rounds(self)
  return 1 << self.top - self.group_bits
end

---@param self RankShares
---@param members integer of a sub-cube
---@return integer rank
---@return integer time how many visits that rank has made by the end of this one
---@return integer turn within the round
function rank_shares.locate(self, members)
  local group, round = members & (1 << self.group_bits) - 1, rank_shares.rounds(self) - 1 - (members >> self.group_bits)
  local rank = self.owner[group]
  return rank, round * #self.own[rank] + self.turn[group], self.turn[group]
end

--- The last of the writer's visits during which a message to another rank may still be on its way.
--- Its reader's round is over by then in the order of all visits, so no two ranks can wait for each other.
---@param self RankShares
---@param writer integer a rank
---@param time integer of its visit
---@param reader integer a rank
---@return integer
function rank_shares.sent_by(self, writer, time, reader)
  local turns, lag = #self.own[writer], self.depth[reader] - self.depth[writer]
  return math.min((time - 1) // turns + 1 + lag, rank_shares.rounds(self)) * turns
end

--- Plays the ranks' visits through, where a message takes no time once its reader has room for it.
---@param self RankShares
---@param work number[] of a visit, by how many of the top nodes are members
---@param ends table<integer, number> when each rank is free; updated
local function play_prime(self, work, ends)
  local finished, not_before = {}, {}
  for rank in pairs(self.own) do
    finished[rank], not_before[rank] = { [-1] = ends[rank] or 0, [0] = ends[rank] or 0 }, {}
  end
  for round = rank_shares.rounds(self) - 1, 0, -1 do
    for _, group in ipairs(self.groups) do
      local members = round << self.group_bits | group
      local rank, time = rank_shares.locate(self, members)
      local start = math.max(finished[rank][time - 1], not_before[rank][time] or 0)
      for node = 0, self.group_bits - 1 do
        local writer, written = rank_shares.locate(self, members | 1 << node)
        if writer ~= rank then -- the room for it is made a visit ahead
          local next_visit, waits = rank_shares.sent_by(self, writer, written, rank) + 1, not_before[writer]
          start, waits[next_visit] =
            math.max(start, finished[writer][written]), math.max(waits[next_visit] or 0, finished[rank][time - 2])
        end
      end
      finished[rank][time] = start + work[rank_shares.bit_count(members)]
    end
  end
  for rank, times in pairs(finished) do
    ends[rank] = math.max(times[#times], not_before[rank][#times + 1] or 0)
  end
end

--- The time of so many primes, in units of work: the first fills the ranks, and the others follow evenly.
---@param self RankShares
---@param work number[] of a visit, by how many of the top nodes are members
---@param primes integer
---@return number
function rank_shares.duration(self, work, primes)
  local ends = {}
  play_prime(self, work, ends)
  local first = ends[0]
  play_prime(self, work, ends)
  return first + (primes - 1) * (ends[0] - first)
end

return rank_shares
