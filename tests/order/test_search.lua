-- The search on a model of the cost. Its effort is checked by counting moves, never by the clock.
local count_bound = require "roomgen.methods.listing.count_bound"
local cost = require "roomgen.order.cost"
local graphs = require "order.graphs"
local list = require "roomgen.base.list"
local lu = require "luaunit"
local native = require "roomgen.native"
local permutations = require "roomgen.model.permutations"
local random = require "roomgen.base.random"
local roomgen = require "roomgen"
local support = require "support"
local tree = require "roomgen.order.tree"

local suite = {}

local SHORT = { order = "anneal", effort = 0.1 }

--- The moves that an action anneals and lists, and the permutations that it counts.
local function effort_of(action, ...)
  local Tree, counts = getmetatable(tree.of(roomgen.graph("2"))), { annealed = 0, listed = 0, permutations = 0 }
  local anneal, tabulate, each = Tree.anneal, native.tabulate, permutations.each
  function Tree.anneal(self, seed, moves, ...)
    counts.annealed = counts.annealed + moves
    return anneal(self, seed, moves, ...)
  end
  function native.tabulate(...)
    local targets, packed, count = tabulate(...)
    counts.listed = counts.listed + count
    return targets, packed, count
  end
  function permutations.each(graph, visit, ...)
    return each(graph, function(...)
      counts.permutations = counts.permutations + 1
      return visit(...)
    end, ...)
  end
  counts.succeeded, counts.result = pcall(action, ...)
  Tree.anneal, native.tabulate, permutations.each = anneal, tabulate, each
  return counts
end

local function annealed(subject, options)
  local counts = effort_of(roomgen.order, subject, options)
  lu.assertTrue(counts.succeeded, tostring(counts.result))
  return counts.annealed
end

function suite.test_every_order_gives_the_same_fraction()
  local draw = random.new(20)
  for seed = 1, support.is_sanitized and 2 or 6 do
    local network = support.random_network(draw, 7 + draw(3), 0.35)
    local graph = support.random_graph(draw, 7 + draw(3), 0.3 + 0.65 * draw())
    local p = roomgen.solvability(network, { method = "permutations", shortcuts = false })
    local integral = roomgen.integral(graph, { order = "natural", arith = "gmp" })
    for _, name in ipairs(roomgen.heuristics()) do
      local options = { order = name, seed = seed, minimize = seed % 3 == 0 and "memory" or nil, shortcuts = false }
      lu.assertEquals(roomgen.solvability(network, options), p, name)
      lu.assertEquals(roomgen.integral(graph, options), integral, name)
    end
  end
  for _, entry in ipairs(support.published_integrals(8)) do
    lu.assertEquals(tostring(roomgen.integral(entry.type, SHORT)), entry.value)
  end
end

-- These values come from the plain heuristics' orders, before there was a search.
function suite.test_searched_orders_of_larger_graphs_give_the_known_fractions()
  for network, value in pairs {
    [graphs.cubic(30, 1)] = "49809372628331255192357/55268479930183339474944",
    [graphs.planar(50, 1)] = "1582363598685648819077231822394650525523427/3504208488390651823479546439683538944000000",
  } do
    for _, options in ipairs { {}, SHORT, { minimize = "memory" } } do
      lu.assertEquals(tostring(roomgen.solvability(network, options)), value)
    end
  end
end

function suite.test_optimal_is_the_best_of_all_orders_for_p_of_g()
  local draw = random.new(21)
  for _ = 1, support.is_sanitized and 1 or 4 do
    local graph, least = roomgen.graph(support.random_network(draw, 6, 0.3 + 0.5 * draw())), math.huge
    local function go_on(tally, left)
      least = left == 0 and math.min(least, tally.work) or least
      for x in pairs(tally.state.left) do
        go_on(cost.after(graph, tally, x), left - 1)
      end
    end
    go_on(cost.start(graph), graph.n)
    lu.assertEquals(cost.of_order(graph, roomgen.order(graph, { order = "optimal", effort = 0 })).work, least)
  end
end

--- Enough edges for cycles, and few enough for `optimal` to be quick.
local function sparse_network(draw, n)
  local network = support.random_network(draw, n, 3 / (n - 1))
  return network.edge_count >= n + 3 and network.edge_count <= 18 and network or sparse_network(draw, n)
end

function suite.test_anneal_is_close_to_optimal_on_up_to_fourteen_vertices()
  local draw, beats_auto = random.new(22), 0
  for n = 7, support.is_sanitized and 10 or 14 do
    local subjects = {
      sparse_network(draw, n),
      support.random_graph(draw, n, 4.5 / (n - 1)),
      n <= 12 and support.random_graph(draw, n, 0.9) or nil,
    }
    for _, subject in ipairs(subjects) do
      local least = roomgen.plan(subject, { order = "optimal", effort = 0 }).work
      local found, automatic = roomgen.plan(subject, { order = "anneal" }).work, roomgen.plan(subject).work
      lu.assertTrue(least <= found and found <= 1.25 * least, ("%d vertices: %g for %g"):format(n, found, least))
      lu.assertTrue(found <= automatic)
      beats_auto = beats_auto + (found < automatic and 1 or 0)
    end
  end
  lu.assertTrue(beats_auto >= 3)
end

function suite.test_auto_gains_on_a_large_job_and_stays_near_anneal()
  for _, network in ipairs { graphs.cubic(34, 3), not support.is_sanitized and graphs.geometric(100, 2) or nil } do
    local plain, automatic = roomgen.plan(network, { effort = 0 }).work, roomgen.plan(network).work
    lu.assertTrue(plain > 1e8 and automatic < plain / 4)
    lu.assertTrue(automatic <= 2 * roomgen.plan(network, { order = "anneal" }).work)
  end
  local graph = support.random_graph(random.new(23), 40, 0.15)
  lu.assertTrue(roomgen.plan(graph).work < roomgen.plan(graph, { effort = 0 }).work / 2)
end

function suite.test_a_search_can_aim_at_memory()
  local network = graphs.cubic(34, 3)
  local plain = roomgen.plan(network, { minimize = "memory", effort = 0 })
  lu.assertTrue(roomgen.plan(network, list.with(SHORT, { minimize = "memory" })).memory < plain.memory / 4)
end

function suite.test_the_search_suits_the_job()
  local integral = support.random_graph(random.new(1), 14, 0.4)
  for _, quick in ipairs { graphs.cubic(16, 1), roomgen.family("king:3x6"), integral } do
    lu.assertEquals(annealed(quick), 0)
  end
  lu.assertEquals(annealed("2,4,16"), 0)
  local medium = graphs.cubic(30, 1)
  local usual = annealed(medium)
  lu.assertTrue(usual > 0 and annealed(graphs.cubic(42, 2)) > 3 * usual)
  lu.assertAlmostEquals(annealed(medium, { effort = 8 }) / usual, 8, 3)
  lu.assertEquals(annealed(medium, { effort = 0 }), 0)
  lu.assertTrue(annealed("2,4,6", SHORT) > 0)
end

function suite.test_a_seed_gives_one_order_everywhere()
  local network, options = graphs.cubic(30, 1), list.with(SHORT, { seed = 7 })
  local expected = "28 3 15 14 13 26 22 17 4 10 6 9 11 7 8 12 29 23 16 30 1 20 21 5 25 27 2 19 24 18"
  lu.assertEquals(table.concat(roomgen.order(network, options), " "), expected)
  for _, machine in ipairs { "--threads 1 --memory 1G", "--threads 7 --memory 900G --isa portable" } do
    local plan = support.json("plan --graph - --order anneal --effort 0.1 --seed 7 " .. machine, graphs.text(network))
    lu.assertEquals(table.concat(plan.order, " "), expected)
  end
  lu.assertNotEquals(table.concat(roomgen.order(network, SHORT), " "), expected)
  local text = graphs.text(graphs.cubic(28, 1))
  lu.assertEquals(support.output("export --graph -", text), support.output("export --graph -", text))
end

function suite.test_a_bad_effort_is_named()
  for _, effort in ipairs { "much", "-1", "nan", "inf", "1e7", "1,5" } do
    support.refuses({ "plan", "4", "--effort=" .. effort }, 2, "--effort needs a number from 0 to 1000000")
  end
  support.refuses("graph --family ring:4 --effort x", 2, "not 'x'")
  for _, effort in ipairs { 0 / 0, true, {} } do
    lu.assertEquals(select(2, pcall(roomgen.order, "4", { effort = effort })).code, 2)
  end
end

function suite.test_no_search_and_no_earlier_plan_spoils_a_plan()
  local options = { memory = "14M", threads = 1 } -- room for the moves of a few orders only
  local graph = roomgen.graph(graphs.cubic(26, 2), nil, options)
  for _, name in ipairs { "anneal", "min-front", "natural", "auto", "anneal" } do
    local plan = roomgen.plan(graph, list.with(options, { order = name, effort = 0.3 }))
    local alone = roomgen.plan(graphs.cubic(26, 2), list.with(options, { order = plan.order }))
    lu.assertEquals({ plan.work, plan.is_estimate }, { alone.work, alone.is_estimate }, name)
    lu.assertTrue(name ~= "anneal" or roomgen.schedule(plan, options).fits)
  end
  lu.assertFalse(roomgen.plan(roomgen.family("king:3x4"), { order = "optimal", memory = 2e6 }).is_estimate)
end

function suite.test_it_searches_before_it_refuses()
  local network, options = graphs.cubic(34, 3), { memory = "40M", threads = 1, method = "frontier" }
  lu.assertEquals(select(2, pcall(roomgen.solvability, network, list.with(options, { effort = 0 }))).code, 3)
  lu.assertTrue(roomgen.schedule(roomgen.plan(network, options), options).fits)
  local quickest = roomgen.plan(roomgen.family("king:5x8"), { threads = 1 })
  options.memory = roomgen.schedule(quickest, { threads = 1 }).peak_bytes - 2 ^ 20
  lu.assertTrue(roomgen.schedule(roomgen.plan(roomgen.family("king:5x8"), options), options).fits)
end

function suite.test_the_search_on_a_long_strip_stops_early()
  lu.assertTrue(annealed(roomgen.family("king:4x500")) < 1e6)
end

function suite.test_the_lean_orders_do_not_depend_on_the_budget()
  local function lean_orders(memory)
    local options = { memory = memory, effort = 0.2 }
    return require("roomgen.order.resolve").lean_orders(roomgen.graph(graphs.cubic(42, 1), nil, options), options)
  end
  lu.assertEquals(lean_orders(2 ^ 24), lean_orders(2 ^ 34))
end

function suite.test_a_graph_just_over_the_budget_is_refused_after_little_work()
  lu.skipIf(support.is_sanitized, "it lists a million moves")
  local counts = effort_of(roomgen.solvability, roomgen.family("torus:5x5"), { memory = "6500M", method = "frontier" })
  lu.assertStrContains(tostring(counts.result), "needs at least 6.8 GiB")
  lu.assertTrue(counts.annealed <= 6.8e6 and counts.listed < 2.5e6, counts.annealed .. " " .. counts.listed)
end

function suite.test_a_hopeless_graph_is_refused_after_little_work()
  for _, network in ipairs { roomgen.family("king:8x8"), not support.is_sanitized and graphs.cubic(80, 1) or nil } do
    local counts = effort_of(roomgen.solvability, network, { memory = "4G" })
    lu.assertStrMatches(tostring(counts.result), ".*has width %d+.*too many permutations.*simulate.*")
    lu.assertTrue(counts.annealed <= 2.4e6 and counts.listed < 5e5 and counts.permutations < 1e5)
  end
end

function suite.test_the_proof_of_too_many_permutations_is_sound()
  local draw, proofs = random.new(24), 0
  for _ = 1, 60 do
    local network, count = support.random_network(draw, 2 + draw(9), 0.15 + 0.4 * draw()), 0
    permutations.each(network, function()
      count = count + 1
    end)
    lu.assertFalse(count_bound.exceeds(network, count))
    proofs = proofs + (count > 20 and count_bound.exceeds(network, count // 20) and 1 or 0)
  end
  lu.assertTrue(proofs > 0)
end

function suite.test_rotations_keep_the_costs_of_a_fresh_tree()
  local draw = random.new(25)
  for round = 1, 30 do
    local n = 2 + draw(18)
    local graph = round % 3 == 0 and roomgen.graph(support.random_network(draw, n, 3 / n))
      or support.random_graph(draw, n + 4, round % 3 == 1 and 0.9 or 0.4)
    local shape = tree.of(graph)
    lu.assertTrue(shape:set(graph.variables))
    shape:anneal(round, 3000, { heat = { 3, 1 }, ballast = 0 }, { work = 1 })
    local moved = shape:forecast()
    lu.assertTrue(shape:set(moved.order))
    local fresh = shape:forecast()
    lu.assertEquals(moved.key, fresh.key)
    lu.assertAlmostEquals(moved.work / fresh.work, 1, graph.sums_permutations and 0.2 or 0.05) -- ties among factors
  end
end

function suite.test_the_model_knows_that_a_product_is_dear()
  local graph = roomgen.graph(roomgen.family("king:3x7"))
  local function expected_and_exact(columns)
    local order, shape = {}, tree.of(graph)
    for _, column in ipairs(columns) do
      order = list.join(order, { column, column + 7, column + 14 })
    end
    shape:set(order)
    return shape:forecast().work, cost.of_order(graph, order).work
  end
  local grown, grown_exactly = expected_and_exact { 1, 2, 3, 4, 5, 6, 7 }
  local joined, joined_exactly = expected_and_exact { 1, 2, 3, 7, 6, 5, 4 }
  lu.assertTrue(joined > grown and joined_exactly > grown_exactly)
  lu.assertAlmostEquals(math.log(grown / grown_exactly, 2), 0, 1)
  lu.assertAlmostEquals(math.log(joined / joined_exactly, 2), 0, 1)
end

function suite.test_a_long_search_shows_progress()
  local script = [[
    local native, now = require "roomgen.native", 0
    native.seconds = function() now = now + 1 return now end
    native.is_terminal = function() return true end
    require("roomgen").order("2,4,6", { order = "anneal" })
  ]]
  lu.assertStrContains(support.roomgen({ "run", support.file(".lua", script) }).err, "searching for an order [#")
end

return suite
