-- Plans path programs: visits to the sub-cubes of the top few nodes, counting down.
-- In that order at most two thirds of a value for each set and column are waiting at any time.
local list = require "roomgen.base.list"
local message_places = require "roomgen.methods.paths.message_places"
local plan_builder = require "roomgen.plan.builder"
local rank_shares = require "roomgen.methods.paths.rank_shares"
local shape = require "roomgen.methods.paths.shape"
local steps = require "roomgen.plan.steps"

local visits = {}

local TERM_BYTES = 1536 -- in the program, the plan, the C text and the compiler

---@class Programs what a plan of path programs computes
---@field title string
---@field programs Program[] which run one after another, and whose results are added up
---@field results? integer one by default
---@field bound Rational
---@field magnitude? Rational
---@field method? string "paths" by default
---@field arguments? string[]
---@field subject? Subject

---@class Demand the most that any rank needs, for one prime
---@field arena number values
---@field steps integer
---@field scratch_bytes number at once
---@field written_bytes number to the scratch file
---@field sent_bytes number to other ranks

---@param stays Stay[]
---@param key string
---@return table<integer, Stay[]>
local function by_time(stays, key)
  local found = {}
  for _, stay in ipairs(stays) do
    if stay[key] then
      found[stay[key]] = found[stay[key]] or {}
      table.insert(found[stay[key]], stay)
    end
  end
  return found
end

---@param builder Builder
---@param op "put"|"get"|"wait"
---@param stay Stay|{message: Message}
local function transfer(builder, op, stay)
  local message, route = stay.message, stay.rank and "RG_RANK" or "RG_SCRATCH"
  builder:append {
    op = op,
    family = "transfer",
    inputs = { op ~= "get" and message or nil },
    outputs = { op == "get" and message or nil },
    arguments = op == "wait" and { message, route }
      or { message, message.stored, route, stay.rank or stay.block * message.stored, stay.tag or 0 },
    work = 0,
  }
end

--- Does that for each stay which lacks a writer or a reader here.
---@param builder Builder
---@param op "put"|"get"|"wait"
---@param stays? Stay[]
---@param lacking "writer"|"reader"
local function transfer_each(builder, op, stays, lacking)
  for _, stay in ipairs(stays or {}) do
    if not stay[lacking] then
      transfer(builder, op, stay)
    end
  end
end

---@param builder Builder
---@param shaped Shape
---@param places MessagePlaces
local function add_visits(builder, shaped, places)
  local space, constant, work = steps.flat(1, shaped.space_values), shape.constant(shaped), shape.work(shaped)
  local top, count = shaped.top, shaped.table.columns
  local values = 2.0 ^ (shaped.nodes - top) * count
  builder:row("start").note = ("%d nodes and %d column%s"):format(shaped.nodes, count, count > 1 and "s" or "")
  builder:append {
    op = "forest_start",
    family = "forest",
    inputs = {},
    outputs = { space },
    arguments = { space, constant },
    work = 0,
  }
  for _, stay in ipairs(places.stays) do
    stay.message = steps.flat(values, shaped.message_values)
  end
  local written, read = by_time(places.stays, "writer"), by_time(places.stays, "reader")
  local beginning, ending = by_time(places.stays, "first"), by_time(places.stays, "last")
  for time, members in ipairs(places.visits) do
    local edges, inputs, outputs, bits = {}, { space }, {}, {}
    for _, stay in ipairs(list.join(written[time] or {}, read[time] or {})) do
      edges[stay.node], bits[top + 1 - stay.node] = stay.message, stay.writer == time and 1 or 0
      table.insert(stay.writer == time and outputs or inputs, stay.message)
    end
    local row = builder:row(top > 0 and "visit " .. table.concat(bits) or "visit")
    row.values, row.note = #outputs * values, ("the sets with %d of the top nodes"):format(#outputs)
    transfer_each(builder, "get", beginning[time], "writer")
    transfer_each(builder, "wait", read[time], "writer")
    builder:append {
      op = "visit",
      inputs = inputs,
      outputs = outputs,
      arguments = { space, constant, members, { messages = edges } },
      work = work[#outputs],
    }
    transfer_each(builder, "put", written[time], "reader")
    transfer_each(builder, "wait", ending[time], "reader")
  end
end

--- Calls `action` with each program's shape and where that rank has its messages.
---@param sum Programs
---@param placement? Placement
---@param ranks integer[]
---@param action fun(shaped: Shape, places: MessagePlaces, rank: integer)
local function each_share(sum, placement, ranks, action)
  for _, program in ipairs(sum.programs) do
    local shaped = shape.new(program, placement)
    local shared = rank_shares.new(shaped.top, placement and placement.ranks or 1)
    local room = placement and placement.room and (placement.room - shaped.space_values) // shaped.message_values
    for _, rank in ipairs(ranks) do
      if shared.own[rank] then
        action(shaped, message_places.new(shared, rank, room), rank)
      end
    end
  end
end

--- The kernel of one process. The results arise on rank 0.
---@param sum Programs
---@param placement? Placement all in one memory by default
---@param rank? integer
---@return Plan
function visits.plan(sum, placement, rank)
  local builder, nodes, terms = plan_builder.new(sum.title), 0, 0
  each_share(sum, placement, { rank or 0 }, function(shaped, places)
    add_visits(builder, shaped, places)
    for s = 0, #shaped.table.letters do
      terms = terms + #shaped.table.terms[s]
    end
    nodes = math.max(nodes, shaped.nodes)
  end)
  for _ = 1, sum.results or 1 do
    builder:result(nil, sum.bound, nodes - 2)
  end
  local made = builder:finish()
  made.method, made.arguments, made.subject = sum.method or "paths", sum.arguments or {}, sum.subject
  made.programs, made.magnitude, made.nodes, made.spreader = sum.programs, sum.magnitude, nodes, visits
  made.edge_probability, made.table_bytes = sum.programs[1].edge_probability, terms * TERM_BYTES
  return made
end

--- What the kernels of all the ranks would need, without making them.
---@param sum Programs
---@param placement Placement
---@return Demand
function visits.demand(sum, placement)
  local most, totals = { arena = 0, steps = 0, scratch_bytes = 0, written_bytes = 0, sent_bytes = 0 }, {}
  each_share(sum, placement, list.range(0, placement.ranks - 1), function(shaped, places, rank)
    local bytes, own = 4 * shaped.message_values, totals[rank] or { steps = 0, written_bytes = 0, sent_bytes = 0 }
    totals[rank], own.steps = own, own.steps + #places.visits + #places.stays
    own.arena, own.scratch_bytes = shaped.space_values + places.most_held * shaped.message_values, places.blocks * bytes
    own.written_bytes, own.sent_bytes = own.written_bytes + places.spilled * bytes, own.sent_bytes + places.sent * bytes
    for key, value in pairs(own) do
      most[key] = math.max(most[key], value)
    end
  end)
  return most
end

--- An upper estimate of what the programs take on GMP.
---@param sum Programs
---@return number
function visits.gmp_bytes(sum)
  local most = 0
  for _, program in ipairs(sum.programs) do
    most = math.max(most, shape.gmp_bytes(shape.new(program)))
  end
  return most
end

--- A quick upper estimate of the arena where all that can be is in the scratch file.
---@param sum Programs
---@return number values
function visits.least_arena(sum)
  local most = 0
  for _, program in ipairs(sum.programs) do
    local shaped = shape.new(program, { ranks = 1, threads = 1, room = 0 })
    most = math.max(most, shaped.space_values + (2 * shaped.top + 1) * shaped.message_values)
  end
  return most
end

--- The share of their time that the ranks compute, over so many primes.
---@param sum Programs
---@param placement Placement
---@param primes integer
---@return number
function visits.busy_share(sum, placement, primes)
  local total, duration = 0, 0
  for _, program in ipairs(sum.programs) do
    local shaped = shape.new(program, placement)
    local work = shape.work(shaped)
    for members = 0, shaped.top do
      total = total + primes * steps.binomial(shaped.top, members) * work[members]
    end
    duration = duration + rank_shares.duration(rank_shares.new(shaped.top, placement.ranks), work, primes)
  end
  return duration > 0 and total / placement.ranks / duration or 1 / placement.ranks
end

return visits
