-- The truncated sweep: its steps, its errors and its limits.
local contour = require "roomgen.methods.truncated.contour"
local list = require "roomgen.base.list"
local lu = require "luaunit"
local moves = require "roomgen.methods.truncated.moves"
local native = require "roomgen.native"
local planner = require "roomgen.methods.truncated.planner"
local random = require "roomgen.base.random"
local roomgen = require "roomgen"
local runner = require "roomgen.methods.truncated.runner"
local settings = require "roomgen.run.settings"
local support = require "support"

local calibration = dofile("tests/solve/calibration.lua")

local suite = {}

--- At a = 1/8, along a contour that has converged.
local function at_one_cutoff(asked, cutoff, words, options)
  local pass, completed = moves.passes(asked)[1], settings.complete(options)
  local path = contour.new(list.with(contour.centring(pass), { centre = 1 / 8 }), 70, 13)
  local plan = runner.placed(planner.plan(pass, cutoff, "a test"), path, words, completed)
  local sums, work = runner.run(plan, completed, function() end)
  return sums[1].value, plan, work
end

local function prob(n, probability)
  return { kind = "prob", n = n, edge_probability = probability and roomgen.rational(probability) }
end

function suite.test_values_of_another_program_on_every_instruction_set()
  for _, case in ipairs({
    { prob(4), 0, 0.773641595451898 },
    { prob(4), 2, 1.012217789628067 },
    { prob(8), 4, 0.906519158782307 },
    { prob(9), 4, 0.390933157752104 },
    { { kind = "integral", n = 8, type = roomgen.cycle_type("3,5") }, 8, 1.253328366317973e-6 },
    { prob(7, "1/2"), 4, 0.869251717405107 },
  }) do
    for _, isa in ipairs(native.instruction_sets) do
      for words = 1, 2 do
        local value, plan, work = at_one_cutoff(case[1], case[2], words, { isa = isa })
        lu.assertAlmostEquals(value:tonumber() / case[3], 1, 2e-14, isa)
        lu.assertEquals(work, math.tointeger(plan.work))
      end
    end
  end
end

function suite.test_double_doubles_agree_across_instruction_sets_and_threads()
  local first = at_one_cutoff(prob(12), 8, 2, { threads = 1 })
  for _, isa in ipairs(native.instruction_sets) do
    lu.assertTrue((at_one_cutoff(prob(12), 8, 2, { isa = isa, threads = 3 }) - first):abs() < 1e-28, isa)
  end
end

function suite.test_a_seeded_sample_of_the_calibration()
  local draw, cases = random.new(7), 0
  for _, name in ipairs(list.sorted_keys(calibration.GROUPS)) do
    local subjects = list.filter(calibration.GROUPS[name](draw), function(subject)
      return subject.question.n <= (name == "pn" and 34 or (name == "beyond" or name == "series") and 500 or 14)
    end)
    for _ = 1, support.is_sanitized and 1 or 4 do
      local subject = list.with(subjects[draw(#subjects)], {})
      subject.digits = subject.digits and { math.min(subject.digits[#subject.digits], 3) }
      for _, ratio in
        ipairs(calibration.ratios(subject, { name == "beyond" and 3 or 2 + draw(support.is_sanitized and 1 or 3) }))
      do
        lu.assertTrue(ratio.printed <= 1 and ratio.unrounded <= 1, name)
        cases = cases + 1
      end
    end
  end
  lu.assertTrue(cases >= 7)
end

local function assert_within(found, expected, slack)
  local gap = (calibration.real(found.decimal) - expected):abs()
  lu.assertTrue(gap <= calibration.real(found.error) + (slack or 0), tostring(found))
end

function suite.test_every_statistic_against_the_exact_one()
  for _, n in ipairs(support.is_sanitized and { 1, 5 } or { 1, 2, 3, 8, 9 }) do
    local exact, found = roomgen.stats(n), roomgen.stats(n, { approximate = true, digits = 3, method = "truncated" })
    lu.assertEquals({ found.odd_cycles, found.partner_rank }, {})
    exact.odd_cycles, exact.partner_rank, exact.n, found.n = nil, nil, nil, nil
    lu.assertEquals(list.sorted_keys(found), list.sorted_keys(exact))
    for name, value in pairs(found) do
      for _, row in ipairs(value[1] and value or { { value = value } }) do
        local expected = row.count and list.find(exact[name], "count", row.count).value or exact[name]
        assert_within(row.value, native.real(expected, 256))
        lu.assertEquals(row.value.method, "truncated")
      end
    end
  end
end

function suite.test_the_law_ends_where_the_rest_is_below_the_last_digit()
  local law = roomgen.stats(300, { approximate = true, digits = 4, only = "long_odd_cycle_count" }).long_odd_cycle_count
  local total = 0
  for index, row in ipairs(law) do
    lu.assertEquals(row.count, index - 1)
    total = total + row.value:tonumber()
  end
  lu.assertAlmostEquals(total, 1, 2e-4)
  lu.assertTrue(#law >= 5 and #law <= 9 and law[#law].value:tonumber() < 1e-2)
end

function suite.test_results_far_from_the_saddle_of_p_n_and_below_a_double()
  local options = { approximate = true, digits = 5 }
  lu.assertEquals(roomgen.integral("100", options).decimal, "5.2331e-187")
  lu.assertStrMatches(roomgen.integral("2^160", options).decimal, "[45]%.%d%d%d%de%-332")
  lu.assertEquals(tostring(roomgen.integral("1^2,2^100", options)), "0 ± 0")
  lu.assertEquals(
    roomgen.prob(1000, { approximate = true, digits = 7, edge_probability = "1/200" }).decimal,
    "0.8410889"
  )
end

function suite.test_the_two_methods_agree_even_beyond_doubles()
  for _, case in ipairs({ { 1200, "solvable", 10 }, { 3001, "mean_stable_matchings", 17 } }) do
    local n, name, digits = case[1], case[2], support.is_sanitized and 5 or case[3]
    local series = roomgen.stats(n, { approximate = true, digits = digits, method = "series", only = name })[name]
    local swept = roomgen.stats(n, { approximate = true, digits = digits, method = "truncated", only = name })[name]
    assert_within(swept, calibration.real(series.decimal), calibration.real(series.error))
  end
end

function suite.test_the_textbook_export_gives_the_value_of_its_cutoff()
  for _, subject in ipairs({ "--prob 40", "--prob 41", "--prob 30 --edge-probability 1/3", "1,3,4,2^200" }) do
    local source = support.output("export --approximate --cutoff 6 --style textbook " .. subject)
    local printed = support.run_source(source, "cc -std=c99 -O1 -Wall -Wextra -pedantic a.c -lm && ./a.out")
    local n, probability = subject:match("^%-%-prob (%d+)"), subject:match("1/3")
    local options = { approximate = true, cutoff = 6, edge_probability = probability }
    local plan = n and roomgen.truncated(n, options) or roomgen.plan(subject, options)
    local value = runner.run(plan, settings.complete(options), function() end)[1].value
    lu.assertAlmostEquals((calibration.real(printed) / value):tonumber(), 1, 1e-12, subject)
    lu.assertTrue(#support.lines(source) < 200)
  end
end

return suite
