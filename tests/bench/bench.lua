-- The benchmark: see scripts/bench. Every time is that of a whole process.
local list = require "roomgen.base.list"
local native = require "roomgen.native"
local roomgen = require "roomgen"
local units = require "roomgen.base.units"

local build = ...
local program, all_threads = build .. "/roomgen", require("roomgen.run.machine").threads()

local function row(...)
  print("| " .. table.concat({ ... }, " | ") .. " |")
  io.stdout:flush()
end

local function header(...)
  print()
  row(...)
  print(("| --- "):rep(select("#", ...)) .. "|")
end

--- The median time of the runs, with the peak memory and the output.
local function measure(command, runs, input)
  local times, result = {}, {}
  for run = 1, runs or 1 do
    local started = native.seconds()
    local status, out, err = native.run_program(list.join({ "/usr/bin/time", "-f", "%M" }, command), input)
    times[run] = native.seconds() - started
    assert(status == 0, err or out)
    result = { out = out, memory = units.bytes(1024 * tonumber(err:match("(%d+)\n$"))) }
  end
  table.sort(times)
  result.seconds = times[(#times + 1) // 2]
  result.time = units.duration(result.seconds)
  return result
end

local function ours(arguments, runs, input)
  local command = { program }
  for word in arguments:gmatch("%S+") do
    command[#command + 1] = word
  end
  return measure(command, runs, input)
end

local function peak_rate(isa, threads)
  local best = 0
  for _ = 1, 5 do
    local started = native.seconds()
    local work = native.burst(isa, 30000000, threads)
    best = math.max(best, work / (native.seconds() - started))
  end
  return best
end

local function binomial(n, k)
  return k == 0 and 1.0 or binomial(n - 1, k - 1) * n / k
end

--- Multiply-adds a prime of the plain sweep, which keeps values on multisets of nodes. It is the
--- yardstick, so that work which roomgen saves counts as speed. Only the open messages count:
--- after k eliminations, going on extends the bulk and integrates, and at even k a cycle opens.
local function plain_work(n)
  local work = 0
  for k = 0, n - 2 do
    work = work + binomial(n - 2, k + 1) * (k * (k + 1) * (2 * k + 1) + (k % 2 == 0 and (k + 1) ^ 3 or 0))
  end
  return work
end

local function shares(n, seconds, peak)
  local plan = roomgen.sweep(n)
  local primes_a_peak = roomgen.schedule(plan).primes / seconds / peak
  return ("%.0f%%"):format(100 * plain_work(n) * primes_a_peak), ("%.0f%%"):format(100 * plan.work * primes_a_peak)
end

local parts = {}

function parts.flint()
  header("type", "FLINT", "its memory", "roomgen", "its memory", "times as fast")
  for _, type in ipairs({ "2^6", "12" }) do
    local peer = measure(list.join({ build .. "/flint_integral" }, roomgen.cycle_type(type).lengths))
    local own = ours("integral --format fraction " .. type, 21)
    assert(peer.out == own.out, "FLINT gives another fraction")
    row("`" .. type .. "`", peer.time, peer.memory, own.time, own.memory, ("%.0f"):format(peer.seconds / own.seconds))
  end
end

function parts.peak()
  header("instruction set", "threads", "peak, 10^9 a second", "run", "time", "plain work / peak", "own work / peak")
  for _, isa in ipairs(native.instruction_sets) do
    local n = isa == "portable" and 20 or 22
    for _, threads in ipairs({ 1, all_threads > 1 and all_threads or nil }) do
      local peak, run = peak_rate(isa, threads), ours(("prob %d --isa %s --threads %d"):format(n, isa, threads), 3)
      row(isa, threads, ("%.1f"):format(peak / 1e9), "`prob " .. n .. "`", run.time, shares(n, run.seconds, peak))
    end
  end
end

function parts.growth()
  local peak = peak_rate(native.instruction_sets[1], all_threads)
  header("run", "primes", "time", "peak memory", "plain work / peak", "own work / peak")
  for n = 12, 24, 2 do
    local run = ours("prob " .. n, n <= 20 and 5 or 1)
    row(
      "`prob " .. n .. "`",
      roomgen.schedule(roomgen.sweep(n)).primes,
      run.time,
      run.memory,
      shares(n, run.seconds, peak)
    )
  end
end

function parts.commands()
  header("run", "time", "peak memory")
  for _, arguments in ipairs({
    "integral 20",
    "table 18",
    "prob 16 --arith gmp",
    "plan 64",
    "plan 16 --order optimal",
    "simulate 20 --samples 2000000 --threads 1",
    "simulate 1000 --samples 1000",
    "verify 2..14",
  }) do
    local run = ours(arguments)
    row("`" .. arguments .. "`", run.time, run.memory)
  end
end

function parts.graphs()
  header("run", "time", "peak memory")
  for _, case in ipairs({
    { "all 853 connected graphs on 7 vertices", { "nauty-geng", "-qc", "7" } },
    { "the dodecahedron", { "nauty-genspecialg", "-qg", "-P10,2" } },
  }) do
    local run = ours("graph -", 1, measure(case[2]).out)
    row(case[1], run.time, run.memory)
  end
  local permutation = table.concat(list.map(list.range(1, 25), function(v)
    return ("(%d,%d)(%d,%d)"):format(v, v + 25, v + 50, v + 75)
  end))
  for _, order in ipairs({ "min-fill", "random", "natural" }) do
    local subject = ("--family grid:4x25 --permutation %s --order %s"):format(permutation, order)
    local run, width = ours("integral " .. subject), ours("plan " .. subject).out:match("width +(%d+)")
    row(("4×25 grid, vertical pairs, `%s` (width %d)"):format(order, width), run.time, run.memory)
  end
end

local wanted = select("#", ...) > 1 and { select(2, ...) } or { "flint", "peak", "growth", "commands", "graphs" }
for _, name in ipairs(wanted) do
  assert(parts[name], "there is no part called " .. name)
end
local cpuinfo <close> = io.open("/proc/cpuinfo")
print(("%s, %d threads"):format(cpuinfo and cpuinfo:read("a"):match("model name%s*: ([^\n]*)") or "A CPU", all_threads))
for _, name in ipairs(wanted) do
  parts[name]()
end
