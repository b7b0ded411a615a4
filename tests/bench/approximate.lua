-- The benchmark's approximate values, beside `prob 22`, the textbook export and the machine's peak.
local folder, tools = ...
local native = require "roomgen.native"

local SIZES = { 36, 37, 64, 128, 1000, 4000 }

local unit = tools.ours("prob 22", 3)

local function beside_the_unit(arguments, runs, target)
  local run = tools.ours(arguments, runs)
  tools.row("`" .. arguments .. "`", run.time, run.memory, ("%.3f"):format(run.seconds / unit.seconds), target)
end

tools.header("run", "time", "peak memory", "in times `prob 22`", "target")
tools.row("`prob 22`", unit.time, unit.memory, 1, "")
for _, n in ipairs(SIZES) do
  beside_the_unit(("prob %d --approximate"):format(n), 3, 1)
  if n >= 1000 then
    beside_the_unit(("prob %d --approximate --method truncated"):format(n), 3, 1)
  end
end
beside_the_unit("prob 1000000 --approximate", 21, 0.1)
beside_the_unit("stats 1000 --approximate", 1, 60)

local function peak_rate(isa)
  local best = 0
  for _ = 1, 5 do
    local started = native.seconds()
    local work = native.floating_burst(isa, 1, 20000000)
    best = math.max(best, work / (native.seconds() - started))
  end
  return best
end

tools.header("n", "cut-off", "one thread", "textbook", "ratio", "of peak")
local source, textbook = tools.build .. "/textbook.c", tools.build .. "/textbook"
for _, n in ipairs(SIZES) do
  local cutoff = tools.ours(("prob %d --approximate --method truncated --fields cutoff"):format(n)).out:match("%d+")
  tools.ours(("export --prob %d --approximate --cutoff %s --style textbook -o %s"):format(n, cutoff, source))
  tools.measure({ "cc", "-O2", source, "-lm", "-o", textbook })
  local peer = tools.measure({ textbook })
  local own = tools.ours(("run %sone_cutoff.lua %d %s 1 %s"):format(folder, n, cutoff, native.floating_isa), 3)
  local value, work = own.out:match("(%S+) (%d+)")
  assert(math.abs(value / tonumber(peer.out) - 1) < 1e-11, "the textbook source gives another value")
  local share = ("%.0f%%"):format(100 * work / own.seconds / peak_rate(native.floating_isa))
  tools.row(n, cutoff, own.time, peer.time, ("%.3f"):format(own.seconds / peer.seconds), share)
end
print(("\nThe peak of one thread is %.1f * 10^9 multiply-adds a second."):format(peak_rate(native.floating_isa) / 1e9))
