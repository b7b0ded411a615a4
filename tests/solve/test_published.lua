-- The published values, and what must hold beyond them.
local lu = require "luaunit"
local roomgen = require "roomgen"
local support = require "support"

local suite = {}

local RECORD = 32

function suite.test_all_130_integrals()
  local integrals = support.published_integrals()
  lu.assertEquals(#integrals, 130)
  for _, entry in ipairs(integrals) do
    lu.assertEquals(tostring(roomgen.integral(entry.type)), entry.value, entry.type)
  end
end

function suite.test_tables_hold_the_same_integrals()
  local found = {}
  for n = 3, 12 do
    local table = roomgen.table(n)
    for index, type in ipairs(table.types) do
      found[tostring(type)] = tostring(table.values[index])
    end
  end
  for _, entry in ipairs(support.published_integrals()) do
    lu.assertEquals(found[entry.type], entry.value)
    found[entry.type] = nil
  end
  lu.assertEquals(found, {})
end

function suite.test_a_table_shares_the_work_of_types_that_begin_alike()
  local separate = 0
  for _, type in ipairs(roomgen.types(14)) do
    separate = separate + roomgen.plan(type, { order = "natural" }).work
  end
  local shared = require("roomgen.solve.quantity").types(14, nil, require("roomgen.run.settings").complete()).plan.work
  lu.assertTrue(shared < 0.75 * separate)
end

function suite.test_probabilities_by_every_method()
  for _, method in ipairs({ "sweep", "direct", "complement" }) do
    local values = support.lines(support.fraction("prob 1..12 --method " .. method))
    for n = 1, 12 do
      lu.assertEquals(values[n], n <= 2 and "1" or support.published_p(n))
    end
  end
end

function suite.test_sums_add_up_to_one_beyond_the_paper()
  for n = 13, 16 do
    local table = roomgen.table(n)
    lu.assertEquals(tostring(table.direct + table.complement), "1")
    lu.assertEquals(roomgen.prob(n), table.direct)
  end
end

function suite.test_within_four_sigma_of_monte_carlo()
  local compared = 0
  for _, row in ipairs(support.rows("tests/data/published-monte-carlo.tsv")) do
    if row[1] == "14" or row[1] == "16" then
      lu.assertAlmostEquals(roomgen.prob(row[1]):tonumber(), tonumber(row[2]), 4 * tonumber(row[3]))
      compared = compared + 1
    end
  end
  lu.assertEquals(compared, 2)
end

function suite.test_recorded_results()
  local rows = support.rows("docs/results/pn.tsv")
  lu.assertEquals(#rows, RECORD)
  for n, row in ipairs(rows) do
    lu.assertEquals({ row[1], row[3] }, { tostring(n), roomgen.rational(row[2]):decimal() })
    if n <= 18 then
      lu.assertEquals(row[2], tostring(roomgen.prob(n)))
    end
  end
  local totals = {}
  for _, row in ipairs(support.rows("docs/results/integrals.tsv")) do
    local type = roomgen.cycle_type(row[2])
    local key = type.n .. type:sum()
    totals[key] = type:sign() * type:count() * roomgen.rational(row[3]) + (totals[key] or 0)
  end
  for n = 13, 18 do
    lu.assertEquals(
      { tostring(totals[n .. "direct"]), tostring(1 - totals[n .. "complement"]) },
      { rows[n][2], rows[n][2] }
    )
  end
end

function suite.test_the_stored_residues_give_the_record()
  local rows = support.rows("docs/results/pn.tsv")
  for n = 29, RECORD do
    local result = support.roomgen({ "merge", "docs/results/residues/p" .. n, "--format", "fraction" })
    lu.assertEquals({ result.status, result.out }, { 0, rows[n][2] .. "\n" })
    lu.assertStrContains(result.err, "2 further stored primes agree")
  end
  for _, row in ipairs(support.rows("tests/data/published-monte-carlo.tsv")) do
    local exact = rows[tonumber(row[1])]
    if exact then
      lu.assertAlmostEquals(tonumber(exact[3]), tonumber(row[2]), 4 * tonumber(row[3]))
    end
  end
end

function suite.test_recorded_random_graphs()
  local compared = 0
  for _, row in ipairs(support.rows("docs/results/random-graphs.tsv")) do
    if tonumber(row[1]) <= 8 then
      lu.assertEquals(tostring(roomgen.prob(row[1], { edge_probability = row[2] })), row[3])
      compared = compared + 1
    end
  end
  lu.assertEquals(compared, 63)
end

return suite
