-- Follows docs/tutorial.md from top to bottom in one folder, and compares what each command prints.
local lu = require "luaunit"
local support = require "support"

local suite = {}

local IN_FOLDER = 'cd "$1" || exit; program=$0; roomgen() { "$program" "$@"; }; exec 2>&1; '
  .. 'export PKG_CONFIG_PATH="${program%/*}"; '

--- Without what depends on the machine: times, memory, threads, and the column widths that follow from them.
local function portable(text)
  return (
    text
      :gsub("%d[%d.]* [KMG]iB", "MEMORY")
      :gsub("%d[%d.]* m?s%f[%W]", "TIME")
      :gsub("with %d+ primes? at once", "with PRIMES at once")
      :gsub(" +", " ")
  )
end

local function commands_of(block)
  local commands = {}
  for line in block:gmatch("[^\n]*\n") do
    local typed = line:match("^%$ (.*)\n")
    if typed then
      commands[#commands + 1] = { typed = typed, shown = "" }
    else
      commands[#commands].shown = commands[#commands].shown .. line
    end
  end
  return commands
end

--- The names of a plot's curves, which do not depend on gnuplot's version as its coordinates do.
local function curves(path)
  local names = {}
  for name in support.read(path):gmatch(">(%l[%l_.,%- ]*)</t[es]") do
    names[#names + 1] = name
  end
  table.sort(names)
  return names
end

function suite.test_it_prints_what_it_shows()
  local tutorial, folder, count = support.read("docs/tutorial.md"), support.folder(), 0
  if support.is_sanitized then -- an ordinary program cannot load a sanitized library
    tutorial = tutorial:match("(.*)\n## %d+%. Call kernels")
  end
  for before, language, block in tutorial:gmatch("(.-)```(%l+)\n(.-)```") do
    local name = before:match("Save%sthis%sas%s`([^`]*)`:%s*$")
    if name then
      support.write(folder .. "/" .. name, block)
    elseif language == "console" then
      for _, command in ipairs(commands_of(block)) do
        local result = support.shell(IN_FOLDER .. command.typed, folder)
        lu.assertEquals(result.status, 0, command.typed .. "\n" .. result.out)
        lu.assertEquals(portable(result.out), portable(command.shown), command.typed)
        count = count + 1
      end
    end
  end
  lu.assertEquals(count, select(2, tutorial:gsub("\n *%$ ", "")), "a command stands outside a console block")
  local drawn = curves(folder .. "/orders.svg")
  lu.assertStrContains(table.concat(drawn, "\n"), "odd_first.lua")
  lu.assertEquals(curves("docs/orders.svg"), drawn)
end

return suite
