-- Reads a permutation's cycles, as people, GAP, Sage and Mathematica write them.
local errors = require "roomgen.base.errors"
local escape = require "roomgen.base.escape"
local input = require "roomgen.read.input"
local list = require "roomgen.base.list"
local text = require "roomgen.read.text"

local permutation = {}

local CYCLE_PATTERNS = { "%(()[^()]*()%)", "%[()[^][]*()%]", "{()[^{}]*()}" }
local UNREADABLE = "cannot read the permutation %s; write its cycles like (1 2)(3 4 5)"

--- A flat list is not taken: it could be one cycle, or the images of 1, 2, ....
---@param base Network
---@param written string such as "(1 2)(3 4 5)", "[(1, 2), (3, 4, 5)]" or "Cycles[{{1,2},{3,4,5}}]"
---@return integer[][]
function permutation.parse(base, written)
  local source = input.of_string(written, "--permutation")
  local content = text.trimmed(source:content()):gsub("^Cycles%s*%[%s*(.*)%]$", "%1")
  local listed = content:match("^%[(.*)%]$") or content:match("^{(.*)}%s*$")
  content = listed and not listed:find('"') and listed:gsub("'([^']*)'", '"%1"') or listed or content
  local masked = text.masked(content)
  local pattern = list.find(listed and CYCLE_PATTERNS or { CYCLE_PATTERNS[1] }, function(candidate)
    return not masked:gsub(candidate, ""):find("[^%s,]")
  end) or errors.bad_input(UNREADABLE, escape.quoted(written))
  local cycles, by_name = {}, list.positions(base.names)
  for first, last in masked:gmatch(pattern) do
    local names = text.words(source, { number = 1, text = content:sub(first, last - 1) })
    cycles[#cycles + 1] = names[1] and list.map(names, function(name)
      return by_name[name] or errors.bad_input("the permutation has %s, which is not a vertex", escape.quoted(name))
    end)
  end
  return cycles
end

return permutation
