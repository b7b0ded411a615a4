-- Two ranks beside one, each with one thread, on six primes of p_26. Two threads with a prime each never wait for each
-- other, so they show what the machine's second core is worth.
local list = require "roomgen.base.list"
local units = require "roomgen.base.units"

local _, tools = ...

local mpi = tools.build .. "/roomgen-mpi"
local CASES = {
  { "one rank", { "mpiexec", "-n", "1", mpi }, threads = "1", times = {} },
  { "two ranks", { "mpiexec", "-n", "2", mpi }, threads = "1", times = {} },
  { "two threads, a prime each", { tools.build .. "/roomgen" }, threads = "2", times = {} },
}

for round = 1, 3 do
  for _, case in ipairs(CASES) do
    local folder = tools.measure({ "mktemp", "-d" }).out:gsub("\n", "")
    local arguments = { "prob", "26", "--threads", case.threads, "--shard", "1/6", "--checkpoint", folder }
    local run = tools.measure(list.join(case[2], arguments))
    tools.measure { "rm", "-r", folder }
    case.times[round], case.memory = run.seconds, run.memory
    table.sort(case.times)
  end
end

tools.header("run", "time", "peak memory of a process", "times as fast")
for _, case in ipairs(CASES) do
  local median = case.times[2]
  tools.row(case[1], units.duration(median), case.memory, ("%.2f"):format(CASES[1].times[2] / median))
end
