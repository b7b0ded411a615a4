-- A slip in a name would silently make another graph, so names that may be slips are refused or
-- remarked on.
local console = require "roomgen.base.console"
local escape = require "roomgen.base.escape"
local list = require "roomgen.base.list"
local text = require "roomgen.read.text"

local spelling = {}

local MISSING_VALUES = list.positions { "na", "<na>", "n/a", "nan", "null", "none", "inf", "infinity", "-", "?" }

---@class Spellings
---@field source Input
---@field first_of table<number|string, string> by likeness
---@field numbers integer how many of the names are
---@field gap? {line: Line, name: string}
local Spellings = {}
Spellings.__index = Spellings

---@param source Input
---@return Spellings
function spelling.new(source)
  return setmetatable({ source = source, first_of = {}, numbers = 0 }, Spellings)
end

---@param name string
---@return boolean
function spelling.is_missing_value(name)
  return MISSING_VALUES[name:lower()] ~= nil
end

---@param name string
---@return string
local function without_full_width(name)
  return (
    name:gsub("\xef[\xbc\xbd].", function(character)
      local code = utf8.len(character) and utf8.codepoint(character) - 0xfee0
      return code and code > 0x20 and code < 0x7f and string.char(code)
    end)
  )
end

--- What two spellings of one number have in common; any other name is left as it is.
---@param name string
---@return number|string
local function likeness(name)
  local plain = without_full_width(name)
  return plain:find("^%+?%d") and #plain <= 15 and not plain:find("[xX]") and tonumber(plain) or name
end

---@param line Line
---@param name string that is new
function Spellings:add(line, name)
  local like, source = likeness(name), self.source
  if not utf8.len(name) then
    source:refuse(line, "the name %s is in a legacy code page; save the file as UTF-8", escape.quoted(name))
  elseif self.first_of[like] then
    source:refuse(line, "'%s' and '%s' may or may not be one vertex; spell them alike", self.first_of[like], name)
  elseif name == "..." or name == "…" then
    source:refuse(line, "'%s' stands for rows that were left out; write the whole graph to a file", name)
  end
  self.first_of[like], self.numbers = name, self.numbers + (like ~= name and 1 or 0)
  self.gap = self.gap or (spelling.is_missing_value(name) or text.is_cell_error(name)) and { line = line, name = name }
end

--- Names that differ only in case, accents, width or a final stop may well be meant to.
---@param source Input
---@param names string[]
local function remark_on_lookalikes(source, names)
  local first_with = {}
  for _, name in ipairs(names) do
    local skeleton = without_full_width(name):lower():gsub("%a\xcc.", "?"):gsub("[\xc3-\xc5].", "?"):gsub("%.$", "")
    if first_with[skeleton] then
      return console.remark(
        "%s: %s and %s count as two vertices",
        source.name,
        escape.quoted(first_with[skeleton]),
        escape.quoted(name)
      )
    end
    first_with[skeleton] = name
  end
end

---@param names string[]
---@return integer[] order by size if all are numbers, and otherwise as they are
function Spellings:finish(names)
  local gap, order = self.gap, list.range(1, #names)
  if gap and (self.numbers > #names / 2 or text.is_cell_error(gap.name)) then
    self.source:refuse(gap.line, "%s looks like a missing value, not a vertex", escape.quoted(gap.name))
  elseif gap then
    console.remark("%s, line %d: %s counts as a vertex", self.source.name, gap.line.number, escape.quoted(gap.name))
  elseif self.numbers == #names then
    local sizes = list.map(names, likeness)
    table.sort(order, function(a, b)
      return sizes[a] < sizes[b]
    end)
  end
  remark_on_lookalikes(self.source, names)
  return order
end

return spelling
