-- A slip in a name would silently make another graph, so names that may be slips are refused or
-- remarked on.
local list = require "roomgen.base.list"
local text = require "roomgen.read.text"

local spelling = {}

spelling.MISSING_VALUES = list.positions { "na", "<na>", "n/a", "nan", "null", "none", "inf", "infinity", "-", "?" }
local NARROWED = {}
for code = 0x21, 0x7e do
  NARROWED[utf8.char(0xfee0 + code)] = string.char(code)
end

--- Names that differ only in case, accents, width or a final stop may well be meant to.
---@param people People
---@return integer[] order by size if all names are numbers, and otherwise as they are
function spelling.check(people)
  local source, first_with, sizes, numbers, gap = people.source, {}, {}, 0, nil
  for v, name in ipairs(people.names) do
    local line, plain = people.line[v], name:gsub("\xef[\xbc\xbd].", NARROWED)
    local size = plain:find("^%+?%d") and #plain <= 15 and not plain:find("[xX]") and tonumber(plain)
    local like = size or plain:lower():gsub("%a\xcc.", "?"):gsub("[\xc3-\xc5].", "?"):gsub("%.$", "")
    source:refuse_if(not utf8.len(name), line, "the name %q is in a legacy code page; save the file as UTF-8", name)
    if name == "..." or name == "…" or name:find("\n") then
      source:refuse(line, "%q is no name: rows were left out, or run together by a stray quote", name)
    elseif first_with[like] then
      source:refuse_if(size, line, "%q and %q may or may not be one vertex; spell them alike", first_with[like], name)
      source:remark(nil, "%q and %q count as two vertices", first_with[like], name)
    end
    first_with[like], sizes[v], numbers = name, size, numbers + (size and 1 or 0)
    gap = text.is_cell_error(name) and v or gap or spelling.MISSING_VALUES[name:lower()] and v
  end
  local order = list.range(1, #people.names)
  if gap and (numbers > #order / 2 or text.is_cell_error(people.names[gap])) then
    source:refuse(people.line[gap], "%q looks like a missing value, not a vertex", people.names[gap])
  elseif gap then
    source:remark(people.line[gap], "%q counts as a vertex", people.names[gap])
  elseif numbers == #order then
    table.sort(order, function(a, b)
      return sizes[a] < sizes[b]
    end)
  end
  return order
end

return spelling
