-- What scripts hand to the interface: a slip is an error with the script's line, never another value.
local errors = require "roomgen.base.errors"
local list = require "roomgen.base.list"
local lu = require "luaunit"
local roomgen = require "roomgen"
local settings = require "roomgen.run.settings"
local support = require "support"

local suite = {}

local function script(line)
  return { "run", support.file(".lua", 'local roomgen = require "roomgen"\n' .. line) }
end

local function refuses(line, status, cause)
  local arguments = script(line)
  support.refuses(arguments, status, arguments[2] .. ":2: " .. cause)
end

local function program(rule, more)
  local text = 'roomgen.paths { people = 2, columns = { "A" }, denominator = 144, %s rule = function(s, k, A) %s end }'
  return text:format(more or "", "A.start = k == 0 and 1 or 0; if s == 0 then " .. rule .. " end")
end

function suite.test_a_near_miss_of_an_option_that_changes_the_value()
  for _, key in ipairs { "edge_probabilty", "edge-probability", "edgeProbability", "edge_prob", "egde_probability" } do
    refuses(
      ('roomgen.prob(6, { [%q] = "1/2" })'):format(key),
      2,
      ("there is no option '%s'; did you mean edge_probability?"):format(key)
    )
  end
  refuses('roomgen.forest(6, { odd_cycle = "3,3" })', 2, "there is no option 'odd_cycle'; did you mean odd_cycles?")
  refuses("roomgen.simulate(6, { sample = 10 })", 2, "there is no option 'sample'; did you mean samples?")
  refuses("roomgen.simulate(6, { sede = 10 })", 2, "there is no option 'sede'; did you mean seed?")
  refuses('roomgen.read_network("a", { onesided = "keep" })', 2, "there is no option 'onesided'")
end

function suite.test_an_option_of_prob_is_not_ignored_in_silence()
  local path = support.file(".lua", 'print(require("roomgen").stats(4, { edge_probability = "1/2" }).solvable)')
  local result = support.roomgen { "run", path }
  lu.assertEquals(result.out, "26/27\n")
  lu.assertStrContains(result.err, "stats ignores edge_probability")
end

function suite.test_keys_of_a_scripts_own_get_one_remark()
  local own = '{ label = "x", speed = 1, sample = 2, thread = 3, checkpoint = false, [1] = {} }'
  local result = support.roomgen(script(("for _ = 1, 2 do print(roomgen.prob(6, %s)) end"):format(own)))
  lu.assertEquals({ result.status, result.out }, { 0, (support.published_p(6) .. "\n"):rep(2) })
  lu.assertEquals(#support.lines(result.err), 5)
  lu.assertEquals(support.roomgen(script("roomgen.simulate(4, { samples = 1e1, seed = '3', speed = 1 })")).status, 0)
end

function suite.test_bad_values()
  refuses('roomgen.integral("2,2", { method = "pahts" })', 2, "there is no method 'pahts'")
  refuses("roomgen.prob(8, { checkpoint = true })", 2, "--checkpoint needs the name of a folder")
  for _, shard in ipairs { "{ index = 5, count = 2 }", "{ 1, 2 }", "{ index = 0, count = 2 }" } do
    refuses(("roomgen.prob(8, { checkpoint = %q, shard = %s })"):format(support.path(), shard), 2, "--shard needs")
  end
  refuses("roomgen.solvability(roomgen.family('ring:4'), { shortcuts = 0 })", 2, "--shortcuts needs true or false")
  refuses("roomgen.cycle_type { [2] = 2, [4] = 1 }", 2, "the lengths of cycles must be a list")
  refuses("roomgen.network(3, { { 1, 2 }, nil, { 2, 3 } })", 2, "a list of edges")
  refuses(program("return A.pair", "fixed_point = 0,"), 2, "a path program's fixed_point is true or false")
end

function suite.test_a_float_that_may_have_been_rounded()
  for _, line in ipairs { "roomgen.rational(3^35)", "print(roomgen.rational(1) * 3^35)", "roomgen.rational(-2^53)" } do
    refuses(line, 1, "not an exact number")
  end
  lu.assertEquals(tostring(roomgen.rational(2 ^ 53 - 1)), "9007199254740991")
  lu.assertEquals(tostring(roomgen.rational(3) ^ 35), "50031545098999707")
end

function suite.test_a_rule_loses_no_result()
  local function results(rule)
    return support.output(script(("print(roomgen.evaluate(%s))"):format(program(rule))))
  end
  lu.assertEquals(results("return A.coefficients"), results("return { A.coefficients[0], A.coefficients[1] }"))
  lu.assertEquals(results("return A.pair, A.root"), results("return { A.pair, A.root }"))
  lu.assertStrMatches(results("return A.pair, A.root"), "%S+\t%S+\n")
  refuses(program("return { A.pair, root = A.root }"), 2, "the rule returns no result")
  refuses(program("return A.pair, nil, A.root"), 2, "")
end

local ODD_VALUES = { true, false, -1, 0, 2.5, 0 / 0, 1 / 0, "", "x", {}, { {} }, { x = 1 }, { 0.5 }, print, io.stdin }

--- The call works, or raises an error of roomgen's own.
local function assert_no_crash(name, ...)
  local succeeded, raised = pcall(roomgen[name], ...)
  lu.assertTrue(succeeded or errors.is_error(raised), ("%s: %s"):format(name, raised))
end

function suite.test_no_argument_and_no_option_shows_an_internal_line()
  local ring, plan, file = roomgen.family("ring:3"), roomgen.plan("2"), support.file(".txt", "1 2\n2 3\n3 1\n")
  local calls = {
    cycle_type = { "2" },
    types = { 2, "direct" },
    network = { 2, { { 1, 2 } }, { "a", "b" } },
    family = { "ring:3" },
    read_network = { file, { input = "edges" } },
    graph = { ring, { { 1, 2 } }, {} },
    order = { "2", {} },
    plan = { ring, {} },
    forest = { 2, {} },
    sweep = { 2 },
    paths = { { people = 2, columns = { "A" }, denominator = 1, rule = tostring, title = "", magnitude = 9 } },
    schedule = { plan, {} },
    emit = { plan, "f" },
    export = { plan, "textbook", 1e9, "F" },
    evaluate = { plan, {} },
    integral = { "2", {} },
    prob = { 2, {} },
    table = { 2, {} },
    stats = { 2, { only = "solvable" } },
    solvability = { ring, {} },
    simulate = { 2, { samples = 1 } },
    solve = { { { 2 }, { 1 } }, { all = true } },
  }
  for _, name in ipairs(list.sorted_keys(calls)) do
    local good = calls[name]
    for index = 1, #good do
      assert_no_crash(name, table.unpack(good, 1, index - 1))
      for _, value in ipairs(ODD_VALUES) do
        assert_no_crash(name, table.unpack(list.with(good, { [index] = value })))
      end
    end
    local last = good[#good]
    local has_options = type(last) == "table" and not last[1] and not last.steps
    for key in pairs(name == "paths" and last or has_options and settings.CHECKS or {}) do
      for _, value in ipairs(ODD_VALUES) do
        local is_folder = value == "x" and (key == "checkpoint" or key == "scratch")
        local options = list.with(last, { [key] = is_folder and support.path() or value })
        assert_no_crash(name, table.unpack(list.with(good, { [#good] = options })))
      end
    end
  end
end

return suite
