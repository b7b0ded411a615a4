-- What this process may use of the machine.
local native = require "roomgen.native"

local machine = { memory = native.default_memory, threads = native.default_threads }

---@param path string
---@return string
local function contents(path)
  local file <close> = io.open(path)
  return file and file:read("a") or ""
end

local share

--- The default threads and budget. Ranks divide each machine among them and all take the least,
--- so every rank must call this.
---@return {threads: integer, memory: number}
function machine.share()
  local ranks = native.ranks
  if not share and ranks then
    local online = select(2, contents("/proc/stat"):gsub("\ncpu%d", ""))
    local threads = math.min(machine.threads(), math.max(online // ranks.on_this_machine, 1))
    share = { threads = math.tointeger(ranks.least(threads)) }
    share.memory = ranks.least(machine.memory() / ranks.on_this_machine)
  end
  share = share or { threads = machine.threads(), memory = machine.memory() }
  return share
end

--- Starts a new measurement of the peak, where Linux allows it.
function machine.reset_peak_memory()
  local file <close> = io.open("/proc/self/clear_refs", "w")
  if file then
    file:write("5")
  end
end

---@return integer? bytes
function machine.peak_memory()
  local kibibytes = contents("/proc/self/status"):match("VmHWM:%s*(%d+)")
  return kibibytes and 1024 * tonumber(kibibytes)
end

return machine
