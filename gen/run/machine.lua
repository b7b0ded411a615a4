-- What this process may use of the machine.
local native = require "roomgen.native"

local machine = { memory = native.default_memory, threads = native.default_threads }

local share

--- The default threads and budget. Ranks divide each machine among them and all take the least,
--- so every rank must call this.
---@return {threads: integer, memory: number}
function machine.share()
  share = share
    or native.ranks and require("roomgen.run.neighbours").share(native.ranks)
    or { threads = machine.threads(), memory = machine.memory() }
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
  local file <close> = io.open("/proc/self/status")
  local kibibytes = file and file:read("a"):match("VmHWM:%s*(%d+)")
  return kibibytes and 1024 * tonumber(kibibytes)
end

return machine
