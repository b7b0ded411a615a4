-- The benchmark's derivations of the asymptotic series, beside `prob 22`.
local _, tools = ...

local TARGETS = { [12] = 1, [16] = 10 }

local unit = tools.ours("prob 22")
tools.header("run", "time", "peak memory", "in times `prob 22`", "target")
tools.row("`prob 22`", unit.time, unit.memory, 1, "")
for _, terms in ipairs({ 12, 16, 20, 24 }) do
  for _, parity in ipairs({ "even", "odd" }) do
    local arguments = ("series --terms %d --parity %s"):format(terms, parity)
    local run = tools.ours(arguments, TARGETS[terms] and 5 or 1)
    local ratio = ("%.3f"):format(run.seconds / unit.seconds)
    tools.row("`" .. arguments .. "`", run.time, run.memory, ratio, TARGETS[terms] or "")
  end
end
