-- The benchmark's derivations of the asymptotic series, beside `prob 22`.
local _, tools = ...

local unit = tools.ours("prob 22", 3)
tools.header("run", "time", "peak memory", "in times `prob 22`")
tools.row("`prob 22`", unit.time, unit.memory, 1)
for _, terms in ipairs({ 12, 16, 20, 24 }) do
  for _, parity in ipairs({ "even", "odd" }) do
    local arguments = ("series --terms %d --parity %s"):format(terms, parity)
    local run = tools.ours(arguments, terms < 20 and 11 or 3)
    tools.row("`" .. arguments .. "`", run.time, run.memory, ("%.3f"):format(run.seconds / unit.seconds))
  end
end
