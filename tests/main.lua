-- Runs one suite with LuaUnit, inside roomgen. CTest passes the paths.
local suite, program, census, luaunit_folder, sanitized = ...
package.path = luaunit_folder .. "/?.lua;" .. package.path
local luaunit = require "luaunit"
local support = require "support"

support.program, support.census, support.is_sanitized = program, census, sanitized == "ON"
support.scratch = support.succeed({ "mktemp", "-d" }):gsub("\n", "")
local runner = luaunit.LuaUnit.new()
runner:runSuiteByInstances(
  { { (suite:match("([^/]*)%.lua"):gsub("^test_", "")), dofile("tests/" .. suite) } },
  "--verbose"
)
support.succeed({ "rm", "-rf", support.scratch })
assert(runner.result.runCount > 0, "no test ran")
assert(runner.result.notSuccessCount == 0, "tests failed")
