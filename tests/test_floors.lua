-- The layout of gen/: a module requires only its own floor and those below.
local list = require "roomgen.base.list"
local lu = require "luaunit"
local support = require "support"

local suite = {}

local HEIGHT = list.positions {
  "native",
  "base",
  "model",
  "read",
  "plan",
  "order",
  "emit",
  "run",
  "solve",
  "init",
  "cli",
  "boot",
}

--- Any string that names a module counts, so a lazy or computed require does too.
local function upward_requires(floor, source)
  local found = {}
  for name in source:gsub("\n%s*%-%-[^\n]*", ""):gmatch("[\"']roomgen%.(%a+)[.\"']") do
    found[#found + 1] = (HEIGHT[name] or 0) > HEIGHT[floor] and name or nil
  end
  found[#found + 1] = HEIGHT[floor] < HEIGHT.init and source:find("require[%s(]*[\"']roomgen[\"']") and "init" or nil
  return found
end

function suite.test_no_module_requires_a_higher_floor()
  local paths = support.lines(support.succeed { "find", "gen", "-name", "*.lua" })
  lu.assertTrue(#paths > 50)
  for _, path in ipairs(paths) do
    local floor = path:match("^gen/(%a+)")
    lu.assertNotNil(HEIGHT[floor], path .. " is on no floor")
    lu.assertEquals(upward_requires(floor, support.read(path)), {}, path)
  end
end

function suite.test_the_check_sees_every_way_to_require()
  lu.assertEquals(upward_requires("plan", 'local a = require "roomgen.run.budget"'), { "run" })
  lu.assertEquals(upward_requires("plan", 'function f() return require("roomgen.cli." .. x) end'), { "cli" })
  lu.assertEquals(upward_requires("solve", "local a = require('roomgen')"), { "init" })
  lu.assertEquals(upward_requires("plan", 'require "roomgen.plan.steps" require "roomgen.native"'), {})
end

function suite.test_folders_stay_small()
  local loose = support.lines(support.succeed { "find", "gen", "-maxdepth", "1", "-type", "f" })
  lu.assertItemsEquals(loose, { "gen/boot.lua", "gen/init.lua" })
  local counts = {}
  local folders = support.succeed { "find", "gen", "runtime", "-type", "f", "-printf", "%h\n" }
  for _, folder in ipairs(support.lines(folders)) do
    counts[folder] = (counts[folder] or 0) + 1
    lu.assertTrue(counts[folder] <= 14, folder)
  end
end

return suite
