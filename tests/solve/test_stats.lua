-- stats, against a count of all instances.
local list = require "roomgen.base.list"
local lu = require "luaunit"
local roomgen = require "roomgen"
local support = require "support"

local suite = {}

function suite.test_against_all_instances()
  for n = 1, 5 do
    local counted, stats = {}, roomgen.stats(n)
    for key, value in support.succeed({ support.census, tostring(n) }):gmatch("([^\n=]+)=([^\n]+)") do
      counted[key] = roomgen.rational(value)
    end
    local found = {}
    for _, key in ipairs({
      "solvable",
      "fixed_point",
      "mean_long_odd_cycles",
      "mean_people_on_long_odd_cycles",
      "mean_stable_matchings",
      "mean_stable_permutations",
    }) do
      found[key] = stats[key]
    end
    for _, outcome in ipairs(stats.odd_cycles) do
      found["odd cycles " .. table.concat(outcome.lengths)] = outcome.value
    end
    lu.assertEquals(found, counted)
    local unsolvable = 1 - counted.solvable
    lu.assertEquals(
      stats.mean_people_on_long_odd_cycles_if_unsolvable,
      n > 2 and counted.mean_people_on_long_odd_cycles / unsolvable or nil
    )
  end
end

function suite.test_known_values()
  lu.assertEquals(support.json("stats 4").mean_stable_matchings, "233/216")
  lu.assertEquals(support.json("stats 12 --digits 12").decimals.mean_long_odd_cycles, "0.178927736618")
end

function suite.test_distributions_add_up()
  local stats = roomgen.stats(11)
  for _, key in ipairs({ "odd_cycles", "odd_cycle_count", "long_odd_cycle_count" }) do
    local total = roomgen.rational(0)
    for _, outcome in ipairs(stats[key]) do
      lu.assertTrue(outcome.value > 0)
      total = total + outcome.value
    end
    lu.assertEquals(tostring(total), "1")
  end
  lu.assertEquals(
    list.map(stats.odd_cycle_count, function(outcome)
      return outcome.count
    end),
    { 1, 3 }
  )
  lu.assertEquals(stats.long_odd_cycle_count[1].value, roomgen.prob(11))
end

function suite.test_formats_and_plot()
  for _, n in ipairs({ 1, 2, 8 }) do
    local picture = support.path(".svg")
    lu.assertStrContains(support.output({ "stats", n, "--plot", picture }), "mean stable matchings")
    support.assert_svg(picture)
  end
  lu.assertStrContains(support.output("stats 4 --format csv --digits 2"), "\nodd_cycles,1 3,1/27,0.037\n")
end

return suite
