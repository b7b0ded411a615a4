-- Heuristics, order files, plans and kernels.
local cost = require "roomgen.order.cost"
local list = require "roomgen.base.list"
local random = require "roomgen.base.random"
local lu = require "luaunit"
local roomgen = require "roomgen"
local support = require "support"

local suite = {}

function suite.test_random_orders_give_the_published_values()
  for index, entry in ipairs(support.published_integrals(9)) do
    for seed = 3 * index, 3 * index + 2 do
      lu.assertEquals(tostring(roomgen.integral(entry.type, { order = "random", seed = seed })), entry.value)
    end
  end
end

local function least_of_all_orders(graph)
  local order, least = list.join(graph.variables), { work = math.huge, memory = math.huge }
  local function place(position)
    if position > #order then
      local tally = cost.of_order(graph, order)
      least = { work = math.min(least.work, tally.work), memory = math.min(least.memory, tally.memory) }
    end
    for other = position, #order do
      order[position], order[other] = order[other], order[position]
      place(position + 1)
      order[position], order[other] = order[other], order[position]
    end
  end
  place(1)
  return least
end

local function assert_optimal(graph)
  for aim, least in pairs(least_of_all_orders(graph)) do
    local order = roomgen.order(graph, { order = "optimal", minimize = aim })
    lu.assertEquals(cost.of_order(graph, order)[aim], least, graph.name .. " " .. aim)
  end
end

function suite.test_optimal_is_the_best_of_all_orders()
  for n = 1, 7 do
    list.map(list.map(roomgen.types(n), roomgen.graph), assert_optimal)
  end
  local draw = random.new(3)
  for round = 1, 8 do
    local graph = support.random_graph(draw, 6, 0.5 + 0.5 * draw())
    graph.symmetric = round % 2 == 0
    assert_optimal(graph)
  end
end

function suite.test_a_search_minimises_what_the_plan_has()
  for seed, type in ipairs(roomgen.types(9)) do
    local plan = roomgen.plan(type, { order = "random", seed = seed })
    local tally = cost.of_order(plan.graph, plan.order)
    lu.assertEquals({ tally.work, tally.memory }, { plan.work, plan.memory })
  end
end

function suite.test_optimal_never_loses()
  for _, type in ipairs({ "10", "2^5", "1,3,6", "2,3,4", "2,5,9" }) do
    for _, aim in ipairs({ "work", "memory" }) do
      local best = roomgen.plan(type, { order = "optimal", minimize = aim })[aim]
      for _, name in ipairs(roomgen.heuristics()) do
        lu.assertTrue(best <= roomgen.plan(type, { order = name, minimize = aim })[aim], type .. " " .. name)
      end
    end
  end
  lu.assertEquals(#roomgen.order("16", { order = "optimal" }), 16)
  support.refuses("plan 19 --order optimal", 3, "up to 18")
end

function suite.test_auto_is_within_five_percent_of_optimal()
  for n = 1, 12 do
    for _, type in ipairs(roomgen.types(n)) do
      lu.assertTrue(roomgen.plan(type).work <= 1.05 * roomgen.plan(type, { order = "optimal" }).work, tostring(type))
    end
  end
end

local function order_from(given)
  return support.json({ "plan", "4", "--order", given }).order
end

function suite.test_lists_and_files()
  local expected = { 1, 3, 2, 4 }
  for _, given in ipairs({ "1,3,2,4", "1 3 2 4", "[1, 3, 2, 4]" }) do
    lu.assertEquals(order_from(given), expected)
  end
  for _, content in
    ipairs(list.join(support.encodings("1, 3\n2 4\n"), { "c solver\n1;3 # first\n2\t4", '"1"\n3.0\n2,\n4' }))
  do
    lu.assertEquals(order_from(support.file(".txt", content)), expected)
  end
  for _, content in ipairs(support.encodings("return function(graph)\n  return { 1, 3, 2, graph.n }\nend\n")) do
    lu.assertEquals(order_from(support.file(".lua", (content:gsub("# a comment", "-- a comment")))), expected)
  end
end

function suite.test_saved_orders_read_back()
  local path = support.path()
  local saved = support.json({ "plan", "3,5", "--order", "random", "--seed", 9, "--save", path })
  local again = support.json({ "plan", "3,5", "--order", path })
  lu.assertAlmostEquals(again.peak_bytes, saved.peak_bytes, 2 ^ 20) -- it counts what reading the file took
  again.peak_bytes = saved.peak_bytes
  lu.assertEquals(again, saved)
  lu.assertNotEquals(support.json("plan 3,5 --order random --seed 10").order, saved.order)
  lu.assertEquals(order_from("tests/data/format-1/saved.order"), { 4, 2, 3, 1 })
  support.refuses({ "plan", "4", "--order", support.file("", "# roomgen order 2\n1 2 3 4\n") }, 2, "order format 2")
end

function suite.test_bad_orders_are_named()
  local cases = {
    { "1,2,4", "vertex 3 is missing" },
    { "1,2,2,3,4", "vertex 2 is repeated" },
    { "1,2,3,5", "vertex 5 is out of range" },
    { "0,1,2,3", "vertex 0 is out of range" },
    { "1,2,x,4", "'x'" },
    { "minfill", "min-fill" },
    { support.folder(), "directory" },
    { support.file(".lua", "return 3"), "must return a function" },
    { support.file(".lua", "return function() return { 1, 2, 3, 4.5 } end"), "4.5" },
    { support.file(".lua", "return function(graph)\n  return graph.no.such\nend"), ".lua:2:" },
  }
  for _, case in ipairs(cases) do
    support.refuses({ "integral", "4", "--order", case[1] }, 2, case[2])
  end
  support.refuses("integral 24 --order random --memory 2G", 3, "of memory")
end

function suite.test_a_heuristic_cannot_change_the_integral()
  local path =
    support.file(".lua", "return function(g) g.links[1], g.adjacent[1], g.power[2] = {}, {}, 0 return {1, 2, 3, 4} end")
  lu.assertEquals(support.fraction({ "integral", "4", "--order", path }), "25/1296")
end

function suite.test_tree_decompositions()
  -- The graph of type 5 is the ring 1 3 5 2 4.
  local good = "c-----\ns td 3 3 5\nb 1 1 3 5\nb 2 1 5 2\nb 3 1 2 4\n1 2\n2 3\n"
  for _, content in ipairs(support.encodings(good)) do
    local plan = support.json({ "plan", "5", "--order", support.file(".td", content) })
    lu.assertEquals({ plan.order, plan.width }, { { 3, 5, 1, 2, 4 }, 2 })
  end
  lu.assertEquals(support.fraction({ "integral", "5", "--order", support.file(".txt", good) }), "191/82944")
  local faults = {
    { "3 3 5", "3 4 5", "largest bag has 4 vertices, but it has 3" },
    { ".+", "c nothing", "is empty" },
    { "3 3 5", "3 3 6", "for 6 vertices" },
    { "b 2 1 5 2", "b 2 1 5", "edge 2-5" },
    { "b 2 1 5 2", "b 2 5 2", "vertex 1 are not connected" },
    { "b 3 1 2 4", "b 3 1 2", "vertex 4 is missing" },
    { "b 3 1 2 4", "b 3 1 2 9", "line 5: vertex 9" },
    { "b 3 1 2 4\n", "", "bag 3 is missing" },
    { "\n2 3\n", "\n", "tree" },
    { "\n2 3\n", "\n2 3\n1 3\n", "tree" },
  }
  for _, fault in ipairs(faults) do
    support.refuses({ "plan", "5", "--order", support.file(".td", (good:gsub(fault[1], fault[2]))) }, 2, fault[3])
  end
end

function suite.test_a_very_deep_decomposition()
  local lines = { "s td 250000 2 2" }
  for bag = 1, 250000 do
    lines[bag + 1] = ("b %d 1 2\n%d %d"):format(bag, bag, bag + 1)
  end
  local path = support.file(".td", (table.concat(lines, "\n"):gsub("\n250000 250001$", "")))
  lu.assertEquals(support.json({ "plan", "2", "--order", path }).order, { 1, 2 })
end

function suite.test_auto_is_within_twice_the_optimum_on_graphs()
  local draw = random.new(5)
  for _ = 1, support.is_sanitized and 4 or 24 do
    local graph = support.random_graph(draw, 6 + draw(6), 0.3 + 0.65 * draw())
    lu.assertTrue(roomgen.plan(graph).work <= 2 * roomgen.plan(graph, { order = "optimal" }).work)
  end
end

function suite.test_plans()
  local plan, work = support.json("plan 2,6 --order natural"), 0
  for _, step in ipairs(plan.steps) do
    work = work + step.work
  end
  lu.assertEquals(
    { #plan.steps, plan.work, plan.width, plan.steps[1].neighbours },
    { 8, work, 6, { "3", "4", "5", "6", "7", "8" } }
  )
  lu.assertFalse(support.json("plan 64").fits)
  lu.assertStrContains(support.output("plan --prob 8 --method sweep"), "go on")
  lu.assertEquals(support.output("plan 4 --format gr"), "p tw 4 2\n1 3\n2 4\n")
  lu.assertStrContains(support.succeed({ "dot", "-Tplain" }, support.output("plan 4 --format dot")), "edge 1 3")
end

function suite.test_orders_side_by_side()
  local picture, odd_name = support.path(".svg"), support.file("<a>&'`b`.txt", "8 7 6 5 4 3 2 1")
  local rows = support.json({
    "orders",
    "3,5",
    "--order",
    "scripts/custom_heuristic.lua",
    "--order",
    odd_name,
    "--run",
    "--plot",
    picture,
  })
  lu.assertEquals(#rows, #roomgen.heuristics() + 2)
  for index, row in ipairs(rows) do
    lu.assertEquals({ row.status, row.value }, { "agrees", support.published_integral("3^1,5^1") })
    lu.assertTrue(row.work >= rows[math.max(index - 1, 1)].work)
  end
  support.assert_svg(picture)
  lu.assertStrMatches(support.output("orders 14 --run --memory 20M"), ".*auto[^\n]*agrees.*random[^\n]*too big *█+.*")
end

function suite.test_kernels()
  local source = support.output("kernel 2,4 --order 3,4,5,6,1,2")
  lu.assertEquals(source, roomgen.emit(roomgen.plan("2,4", { order = "3,4,5,6,1,2" })))
  lu.assertEquals(support.output(source:match("Command +roomgen ([^\n]*)")), source)
  local body = source:match("void kernel%b() (%b{})")
  lu.assertEquals(select(2, body:gsub("/%*", "")), 6)
  lu.assertNil(body:find("%f[%w]if%f[%W]") or body:find("%f[%w]for%f[%W]"))
  local folder = support.path("/deep/er")
  support.output({ "kernel", "--all", 4, "-o", folder })
  lu.assertEquals(support.files_in(folder), { "kernel_1_3.c", "kernel_2_2.c", "kernel_4.c" })
  lu.assertEquals(support.read(folder .. "/kernel_4.c"), support.output("kernel 4"))
end

return suite
