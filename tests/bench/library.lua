-- The benchmark's calls of a kernel through libroomgen, each in a program of its own, beside the command.
local files = require "roomgen.base.files"

local folder, tools = ...

local TARGET, ROUNDS = 1.2, 5
local BUILD = [[cd "$1" && cc -O2 -o caller "$2" kernel.c $(PKG_CONFIG_PATH=. pkg-config --cflags --libs roomgen)]]
local caller = tools.measure({ "realpath", folder .. "caller.c" }).out:gsub("\n", "")

local function quicker(best, run)
  return best and best.seconds < run.seconds and best or run
end

tools.header("value", "the command", "a call", "its memory", "ratio", "target")
for _, case in ipairs {
  { "integral 2,4", "2,4" },
  { "integral 2,4,14", "2,4,14" },
  { "integral 2^10", "2^10" },
  { "prob 20", "--prob 20" },
  { "prob 18 --edge-probability 1/2", "--prob 18 --edge-probability 1/2" },
  { "graph --family torus:3x12", "--family torus:3x12" },
} do
  files.save(tools.build .. "/kernel.c", tools.ours("kernel --name f " .. case[2]).out)
  tools.measure { "sh", "-c", BUILD, "sh", tools.build, caller }
  local command, call
  for _ = 1, ROUNDS do -- in turn, so that a busy spell slows both
    command = quicker(command, tools.ours(case[1] .. " --format fraction"))
    call = quicker(call, tools.measure { tools.build .. "/caller" })
  end
  assert(command.out == call.out, "the call gives another fraction")
  local ratio = ("%.2f"):format(call.seconds / command.seconds)
  tools.row("`" .. case[1] .. "`", command.time, call.time, call.memory, ratio, TARGET)
end
