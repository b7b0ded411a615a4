-- Shares a job among ranks. Rank 0 runs the command as usual, and sends each other rank its kernel.
local errors = require "roomgen.base.errors"
local job = require "roomgen.run.job"
local list = require "roomgen.base.list"
local native = require "roomgen.native"

local ranks = {}

local is_broken = false

local FIELDS = { "title", "source", "isa", "scratch", "results", "arena", "threads", "scratch_bytes" }
local LAYOUT = "<s4s4s4s4i8i8i8i8"

---@param order Order
---@return string
local function encode(order)
  local values = list.map(FIELDS, function(field)
    return order[field] or ""
  end)
  return LAYOUT:pack(table.unpack(values)) .. table.concat(order.primes, " ")
end

--- A rank that lacks the instruction set takes its own best, which gives the same digits.
---@param text string
---@return Order
local function decode(text)
  local order, values = { primes = {}, primes_at_once = 1, has_ranks = true }, { LAYOUT:unpack(text) }
  for index, field in ipairs(FIELDS) do
    order[field] = values[index]
  end
  for prime in text:gmatch("%d+", values[#values]) do
    table.insert(order.primes, tonumber(prime))
  end
  order.isa = list.positions(native.instruction_sets)[order.isa] and order.isa or native.instruction_sets[1]
  return order
end

--- Until the job is over, an exit of this process ends all the others too.
---@param order_of fun(rank: integer): Order? nil for a rank without work
---@param report fun(work: integer, prime: integer?, residues: integer[]?)
---@return integer work of rank 0
function ranks.lead(order_of, report)
  if is_broken then
    errors.failed("an earlier run failed, so the other ranks cannot take a new one")
  end
  is_broken = true
  native.ranks.set_working(true)
  for rank = native.ranks.count - 1, 1, -1 do
    local order = order_of(rank)
    if order then
      native.ranks.send(rank, encode(order))
    end
  end
  local work = job.run(order_of(0), report)
  native.ranks.set_working(false)
  is_broken = false
  return work
end

--- What every other rank does, until rank 0 is done.
function ranks.follow()
  for text in native.ranks.receive do
    if text == "" then
      return
    end
    local succeeded, raised = pcall(job.run, decode(text), function() end)
    if not succeeded then
      error(
        errors.is_error(raised) and errors.new(raised.code, ("rank %d: %s"):format(native.ranks.own, raised)) or raised,
        0
      )
    end
  end
end

return ranks
