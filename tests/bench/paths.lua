-- The benchmark's path programs, each beside `prob 24`, which runs before and after them.
local _, tools = ...

local RUNS = {
  { "integral 2^12", 0.8 },
  { "integral 3,21", 1.3 },
  { "stats 24 --only partner_rank", 0.8 },
  { "stats 24 --only mean_people_on_long_odd_cycles", 3.5 },
  { "stats 24 --only long_odd_cycle_count", 18 },
}

local before, measured = tools.ours("prob 24"), {}
for index, run in ipairs(RUNS) do
  measured[index] = tools.ours(run[1])
end
local after = tools.ours("prob 24")
local unit = (before.seconds + after.seconds) / 2

tools.header("run", "time", "peak memory", "in times `prob 24`", "aim")
tools.row("`prob 24`", before.time .. " and " .. after.time, before.memory, 1, "")
for index, run in ipairs(RUNS) do
  local found = measured[index]
  tools.row("`" .. run[1] .. "`", found.time, found.memory, ("%.2f"):format(found.seconds / unit), run[2])
end
