-- Divides a machine among its ranks. Each limit is split among just those ranks that it holds for.
local console = require "roomgen.base.console"
local list = require "roomgen.base.list"
local native = require "roomgen.native"

local neighbours = {}

---@class Limit
---@field holder? string the same for all processes that share it; none if it is one's own
---@field amount number

---@class Holdings of one rank
---@field memory Limit[]
---@field quotas Limit[] in CPUs
---@field cpus Limit[] one for each that it may use
---@field unbound Limit[] the same if its launcher had not bound it

local KINDS = { "memory", "quotas", "cpus", "unbound" }

---@param numbers integer[]
---@return Limit[]
local function one_each(numbers)
  return list.map(numbers, function(number)
    return { holder = tostring(number), amount = 1 }
  end)
end

---@param root? string for /proc and /sys, in tests
---@return Holdings
function neighbours.holdings(root)
  local memory, quotas = native.limits(root)
  local cpus, unbound = native.cpus()
  return { memory = memory, quotas = quotas, cpus = one_each(cpus), unbound = one_each(unbound) }
end

--- What a rank tells the others.
---@param own Holdings
---@return string a word for each limit that it may share
function neighbours.claims(own)
  local words = {}
  for _, kind in ipairs(KINDS) do
    for _, limit in ipairs(own[kind]) do
      words[#words + 1] = limit.holder and kind .. limit.holder
    end
  end
  return table.concat(words, " ")
end

---@param own Holdings
---@param claims string[] of all ranks on the machine, this one included
---@return {memory: number, threads: integer, unbound_threads: integer}
function neighbours.divide(own, claims)
  local sharers, lowest, sum = {}, {}, {}
  for word in table.concat(claims, " "):gmatch("%S+") do
    sharers[word] = (sharers[word] or 0) + 1
  end
  for _, kind in ipairs(KINDS) do
    lowest[kind], sum[kind] = math.huge, 1e-6 -- so that three thirds are one
    for _, limit in ipairs(own[kind]) do
      local part = limit.amount / (limit.holder and sharers[kind .. limit.holder] or 1)
      lowest[kind], sum[kind] = math.min(lowest[kind], part), sum[kind] + part
    end
  end
  local most = math.min(lowest.quotas, native.max_threads)
  return {
    memory = lowest.memory,
    threads = math.max(math.floor(math.min(sum.cpus, most)), 1),
    unbound_threads = math.max(math.floor(math.min(sum.unbound, most)), 1),
  }
end

--- The least that any rank gets, so every rank must call this.
---@param ranks table native.ranks
---@return {threads: integer, memory: number}
function neighbours.share(ranks)
  local own = neighbours.holdings()
  local part = neighbours.divide(own, ranks.on_this_machine(neighbours.claims(own)))
  local threads, unbound = math.floor(ranks.least(part.threads)), math.floor(ranks.least(part.unbound_threads))
  local is_open_mpi = os.getenv("OMPI_COMM_WORLD_SIZE") -- the launcher that binds without being asked
  if is_open_mpi and ranks.own == 0 and unbound >= 2 * threads then
    console.remark(
      "warning: a rank is bound to %d of the %d CPUs that it could have; use `mpiexec --bind-to none`",
      threads,
      unbound
    )
  end
  return { threads = threads, memory = ranks.least(part.memory) }
end

return neighbours
