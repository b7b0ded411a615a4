-- Two ranks beside one, each with one thread, on a few primes of p_26.
local _, tools = ...

tools.header("ranks", "time", "peak memory of a process", "times as fast")
local alone
for count = 1, 2 do
  local folder = tools.measure({ "mktemp", "-d" }).out:gsub("\n", "")
  local run = tools.measure {
    "mpiexec",
    "-n",
    tostring(count),
    tools.build .. "/roomgen-mpi",
    "prob",
    "26",
    "--threads",
    "1",
    "--shard",
    "1/7",
    "--checkpoint",
    folder,
  }
  tools.measure { "rm", "-r", folder }
  alone = alone or run.seconds
  tools.row(count, run.time, run.memory, ("%.2f"):format(alone / run.seconds))
end
