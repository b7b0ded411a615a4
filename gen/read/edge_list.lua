-- Reads a list of edges, with names or numbers, as typed or as a spreadsheet saves it.
local escape = require "roomgen.base.escape"
local list = require "roomgen.base.list"
local network = require "roomgen.model.network"
local text = require "roomgen.read.text"
local vertex_names = require "roomgen.read.vertex_names"

local edge_list = {}

local HEADINGS = list.positions {
  "source",
  "target",
  "src",
  "dst",
  "from",
  "to",
  "start",
  "end",
  "head",
  "tail",
  "first",
  "second",
  "left",
  "right",
  "node",
  "vertex",
  "person",
  "name",
  "id",
  "agent",
  "neighbour",
  "neighbor",
  "friend",
}
local CONNECTORS = { ["-"] = true, ["--"] = true }

---@class EdgeRow: Line
---@field fields string[]
---@field separator? string

---@param line Line
---@return string
local function outside_quotes(line)
  return (line.text:gsub('"[^"]*"', ""):gsub("%s#.*", ""))
end

--- The separators that the file uses, those on the most lines first.
---@param lines Line[]
---@return string[]
local function separators_of(lines)
  local uses, candidates = {}, { ";", "\t", "," }
  for index, separator in ipairs(candidates) do
    local count = #list.filter(lines, function(line)
      return outside_quotes(line):find(separator)
    end)
    uses[separator] = count > 0 and count - index / 4 or nil
  end
  local used = list.sorted_keys(uses)
  table.sort(used, function(a, b)
    return uses[a] > uses[b]
  end)
  return used
end

--- Names may hold spaces wherever something else separates them.
---@param source Source
---@param line Line
---@param separators string[]
---@return string[] fields
---@return string? separator nil for spaces
local function fields_of(source, line, separators)
  local separator = list.filter(separators, function(candidate)
    return outside_quotes(line):find(candidate)
  end)[1]
  separator = separator == "\t" and outside_quotes(line):find(", *\t") and "," or separator
  local fields = separator and text.split(line.text, separator) or text.words(source, line)
  if separator == "\t" then -- tabs may only be there to align
    fields = list.filter(fields, function(field)
      return field ~= ""
    end)
  end
  while fields[#fields] == "" do
    fields[#fields] = nil
  end
  if #fields == 3 and CONNECTORS[fields[2]] then
    table.remove(fields, 2)
  end
  return fields, separator
end

---@param rows EdgeRow[]
---@return table<string, boolean> names after the first row
---@return number? highest of them, if all are numbers
local function later_names(rows)
  local names, highest = {}, 0
  for index = 2, #rows do
    for column = 1, 2 do
      local name = rows[index].fields[column] or ""
      local number = text.whole_number(name)
      names[name], highest = true, highest and number and math.max(highest, number)
    end
  end
  return names, highest
end

---@param source Source
---@param rows EdgeRow[]
---@return boolean
local function starts_with_header(source, rows)
  local first, second = rows[1].fields[1] or "", rows[1].fields[2] or ""
  local names, highest = later_names(rows)
  local vertices, edges = text.whole_number(first), text.whole_number(second)
  if vertices and edges == #rows - 1 and highest and edges > 1 and (highest == vertices or highest == vertices - 1) then
    text.refuse(
      source,
      rows[1],
      "'%s %s' may be an edge, or the counts of vertices and edges;" .. " say which with --header no or --header yes",
      first,
      second
    )
  end
  if names[first] or names[second] or vertices or edges then
    return false
  end
  ---@param heading string
  ---@return string
  local function stem(heading)
    return (heading:lower():gsub("[%s_-]*%d+$", ""):gsub("[%s_-]+%a$", ""))
  end
  return #rows > 1 and highest ~= nil or HEADINGS[stem(first)] ~= nil and HEADINGS[stem(second)] ~= nil
end

---@param source Source
---@param header? "yes"|"no" whether the first row is a header; detected by default
---@return Network
function edge_list.parse(source, header)
  local rows = text.lines(source)
  local separators = separators_of(rows)
  for _, row in ipairs(rows) do
    row.fields, row.separator = fields_of(source, row, separators)
  end
  local columns = 2
  if header == "yes" or not header and starts_with_header(source, rows) then
    local heading = table.remove(rows, 1)
    columns = math.max(2, #heading.fields)
    if #rows == 0 then
      text.refuse(source, heading, "there are no edges after this header")
    end
  end
  for _, row in ipairs(rows) do
    local fields = row.fields
    if #fields < 2 or #fields > columns or fields[1] == "" or fields[2] == "" then
      text.refuse(
        source,
        row,
        "expected the two ends of an edge, not %s%s",
        escape.quoted(row.text),
        #fields > columns and "; further columns need a header row that names them" or ""
      )
    elseif fields[1] == fields[2] then
      text.refuse(source, row, "%s has a loop, and nobody ranks themselves", escape.quoted(fields[1]))
    end
  end
  local names, mentions = vertex_names.collect(source, rows)
  for _, row in ipairs(#separators > 0 and rows or {}) do
    if
      not row.separator
      and mentions[row.fields[1]] + mentions[row.fields[2]] == 2
      and not row.text:find("^[%d ]+$")
    then
      text.refuse(
        source,
        row,
        "%s may be an edge or a title; separate it like the other rows, or start it with #",
        escape.quoted(row.text)
      )
    end
  end
  local number = list.positions(names)
  return network.new(
    #names,
    list.map(rows, function(row)
      return { number[row.fields[1]], number[row.fields[2]] }
    end),
    names
  )
end

return edge_list
