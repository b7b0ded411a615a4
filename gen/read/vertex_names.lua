-- The vertices of an edge list. A slip in a name would silently make another graph, so names that
-- may be slips are refused or remarked on.
local console = require "roomgen.base.console"
local escape = require "roomgen.base.escape"
local list = require "roomgen.base.list"
local text = require "roomgen.read.text"

local vertex_names = {}

local MISSING_VALUES = list.positions { "na", "n/a", "nan", "null", "none", "inf", "infinity", "-", "?" }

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

--- Names that differ only in case, accents, width or a final stop may well be meant to.
---@param source Source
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

--- In the order of their first mention, or by size if all are numbers.
---@param source Source
---@param rows EdgeRow[]
---@return string[] names
---@return table<string, integer> mentions
function vertex_names.collect(source, rows)
  local names, mentions, spelling, numbers, gap = {}, {}, {}, 0, nil
  for _, row in ipairs(rows) do
    for column = 1, 2 do
      local name = row.fields[column]
      local like = likeness(name)
      if not utf8.len(name) then
        text.refuse(source, row, "the name %s is in a legacy code page; save the file as UTF-8", escape.quoted(name))
      elseif (spelling[like] or name) ~= name then
        text.refuse(source, row, "'%s' and '%s' may or may not be one vertex; spell them alike", spelling[like], name)
      elseif not mentions[name] then
        names[#names + 1], numbers = name, numbers + (like ~= name and 1 or 0)
        gap = gap or (MISSING_VALUES[name:lower()] or text.is_cell_error(name)) and { row = row, name = name }
      end
      mentions[name], spelling[like] = (mentions[name] or 0) + 1, name
    end
  end
  if gap and (numbers > #names / 2 or text.is_cell_error(gap.name)) then
    text.refuse(source, gap.row, "%s looks like a missing value, not a vertex", escape.quoted(gap.name))
  elseif numbers == #names then
    table.sort(names, function(a, b)
      return likeness(a) < likeness(b)
    end)
  end
  remark_on_lookalikes(source, names)
  return names, mentions
end

return vertex_names
