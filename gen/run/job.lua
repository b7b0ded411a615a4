-- Compiles one process's kernel and runs it modulo primes.
local errors = require "roomgen.base.errors"
local native = require "roomgen.native"
local progress = require "roomgen.base.progress"

local job = {}

local LARGE_HEAP = 4 * 2 ^ 20

---@class Order all that a process needs to run its kernel
---@field title string
---@field source string
---@field isa string
---@field results integer
---@field arena number
---@field primes integer[]
---@field primes_at_once integer
---@field threads integer
---@field scratch? string a folder
---@field scratch_bytes number
---@field has_ranks boolean

---@param source string
---@param backend string
---@param words? integer doubles in a real, for the truncated sweep
---@return userdata
function job.compile(source, backend, words)
  local kernel, reason = native.compile(source, backend, words)
  return kernel or errors.failed("cannot compile the kernel: %s", reason)
end

---@param title string
---@param running? userdata
---@param reason? string
---@return userdata
function job.started(title, running, reason)
  return running or errors.over_limit("the system refused the memory or a thread for %s: %s", title, reason)
end

--- Reports each finished prime, and the work so far every now and then.
---@param order Order
---@param report fun(work: integer, prime: integer?, residues: integer[]?)
---@return integer work the multiply-adds that the runtime counted
function job.run(order, report)
  if native.heap_bytes() > LARGE_HEAP then -- the budget counts what Lua holds, and not the gaps in it
    native.trim_memory()
  end
  local kernel <close> = job.compile(order.source, order.isa)
  local file <close> = order.scratch_bytes > 0
    and require("roomgen.run.scratch").open(order.scratch, order.scratch_bytes)
  local running <close> = job.started(
    order.title,
    native.start_modular(
      kernel,
      order.results,
      order.arena,
      order.primes,
      order.primes_at_once,
      order.threads,
      file and file:route() or nil,
      order.has_ranks and native.ranks.route or nil
    )
  )
  local work, finished = 0, 0
  while finished < #order.primes do
    local prime, found
    work, prime, found = running:next_prime(progress.INTERVAL)
    if not prime and found then
      errors.failed("%s: %s", order.title, found)
    end
    report(work, prime, found)
    finished = finished + (prime and 1 or 0)
  end
  return work
end

return job
