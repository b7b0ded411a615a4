-- The benchmark's part on the search for an order: its work and whole time, beside the plain heuristics.
local dkjson = require "dkjson"
local list = require "roomgen.base.list"
local units = require "roomgen.base.units"

local folder, bench = ...
local graphs = dofile(folder .. "../order/graphs.lua")

local MOST_WORK = 1.5e9 -- of an order that is run
local SEARCHES = { "--effort 0", "--order auto", "--order anneal" }

local cases = {}
for _, case in ipairs {
  { "cubic", 34 },
  { "cubic", 38 },
  { "cubic", 42 },
  { "planar", 60 },
  { "planar", 80 },
  { "geometric", 60 },
  { "geometric", 100 },
} do
  cases[#cases + 1] = { name = table.concat(case, ", "), text = graphs.text(graphs[case[1]](case[2], 2)) }
end
for _, network in ipairs(dofile(folder .. "networks.lua")) do
  cases[#cases + 1] = { name = network.name, text = network.edges:gsub("%s*(%w+)%-(%w+)%s*", "%1 %2\n") }
end

bench.header("graph", "plain: work", "time", "`auto`: work", "time", "`anneal`: work", "time")
for _, case in ipairs(cases) do
  local cells, fraction = { case.name }, nil
  for _, search in ipairs(SEARCHES) do
    local plan = dkjson.decode(bench.ours("plan --graph - --threads 1 --format json " .. search, 1, case.text).out)
    local command = "graph - --method frontier --threads 1 --format fraction " .. search
    local run = plan.fits and plan.work <= MOST_WORK and bench.ours(command, 1, case.text)
    fraction = fraction or run and run.out
    assert(not run or run.out == fraction, "two orders give different fractions")
    cells = list.join(cells, { units.count(plan.work), run and run.time or plan.fits and "not run" or "refused" })
  end
  bench.row(table.unpack(cells))
end
