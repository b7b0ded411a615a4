-- What this process may use of the machine.
local native = require "roomgen.native"

local machine = {}

local SHARE_OF_MEMORY = 0.85

---@param path string
---@return string
local function contents(path)
  local file <close> = io.open(path)
  return file and file:read("a") or ""
end

--- The folder may list the controllers in another order than the kernel does, or name only one.
---@param base string
---@param controllers string
---@param controller string
---@return string
local function mount_of(base, controllers, controller)
  for _, name in ipairs({ controllers, (controllers:gsub("^(.*),(.*)$", "%2,%1")) }) do
    local folder <close> = controllers:find(",") and io.open(base .. name) or nil
    if folder then
      return base .. name
    end
  end
  return base .. (controllers == "" and "" or controller)
end

--- The lowest limit in this process's control groups and those above them, in either version.
---@param root string "" but in tests
---@param controller string
---@param read fun(folder: string): number?
---@return number
local function lowest_limit(root, controller, read)
  local lowest = math.huge
  for controllers, path in contents(root .. "/proc/self/cgroup"):gmatch("%d+:([^:\n]*):([^\n]*)") do
    if controllers == "" or ("," .. controllers .. ","):find("," .. controller .. ",", 1, true) then
      local mount = mount_of(root .. "/sys/fs/cgroup/", controllers, controller)
      while path do
        lowest = math.min(lowest, read(mount .. path .. "/") or math.huge)
        path = path:match("^(.*)/[^/]*$")
      end
    end
  end
  return lowest
end

--- The default budget: most of what the machine or its control group allows.
---@param root? string
---@return number bytes
function machine.memory(root)
  local limit = lowest_limit(root or "", "memory", function(folder)
    local lowest = tonumber(contents(folder .. "memory.limit_in_bytes"))
    for _, name in ipairs(lowest and {} or { "memory.max", "memory.high" }) do
      lowest = math.min(lowest or math.huge, tonumber(contents(folder .. name)) or math.huge)
    end
    return lowest
  end)
  return SHARE_OF_MEMORY * math.min(limit, native.usable_memory())
end

--- The CPUs in this process's affinity mask, or fewer if its control group has a quota.
---@param root? string
---@return integer
function machine.threads(root)
  local quota = lowest_limit(root or "", "cpu", function(folder)
    local both = contents(folder .. "cpu.max")
      .. contents(folder .. "cpu.cfs_quota_us")
      .. contents(folder .. "cpu.cfs_period_us")
    local time, period = both:match("^(%d+)%s+(%d+)")
    return time and math.ceil(time / period)
  end)
  return math.max(1, math.min(quota, native.usable_cpus(), native.max_threads))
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
