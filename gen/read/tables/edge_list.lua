-- Reads rows as edges, and refuses rows that are more likely something else.
local columns = require "roomgen.read.tables.columns"
local console = require "roomgen.base.console"
local escape = require "roomgen.base.escape"
local list = require "roomgen.base.list"
local network_file = require "roomgen.read.network_file"
local people_module = require "roomgen.read.graphs.people"
local suspicions = require "roomgen.read.tables.suspicions"

local edge_list = {}

---@param header? TableRow
---@param ends integer[]
---@return string
local function describe_columns(header, ends)
  local names = list.map(ends, function(column)
    local heading = header and header.fields[column] or ""
    return heading ~= "" and escape.quoted(heading) or column
  end)
  return ("columns %s and %s"):format(names[1], names[2])
end

---@param source Input
---@param rows Rows without the header
---@param header? TableRow
---@param options InputOptions
---@return Network
---@return string description
function edge_list.read(source, rows, header, options)
  if #rows.sample == 0 then
    source:refuse(header, "there are no edges after this header")
  end
  local ends, people = columns.of_ends(source, rows, header, options), people_module.named(source)
  local width, count, extra, held =
    header and #header.fields or 2, 0, nil, not header and not options.header and rows.sample[1]
  for _, row in ipairs(rows.sample) do
    width = math.max(width, #row.fields)
  end
  ---@param row TableRow
  local function add(row)
    local a, b = row.fields[ends[1]] or "", row.fields[ends[2]] or ""
    if
      a == ""
      or b == ""
      or #row.fields > width and not options.columns
      or row.has_attributes and #row.fields > 2 and not options.columns
    then
      network_file.refuse_format(source, row, "expected the two ends of an edge, not " .. escape.quoted(row.text))
    end
    extra = extra or (#row.fields > 2 or row.has_attributes) and row
    local known = #people.names
    a, b = people:named(row, a), people:named(row, b)
    if row ~= held or a ~= b then -- a first row such as "5 5" may be the counts
      people:join(row, a, b)
    end
    if #people.names > known and not options.input then
      suspicions.check_new_row(source, row, ends, count)
    end
    count = count + 1
  end
  list.map(rows.sample, add)
  for row in rows.rest do
    add(row)
  end
  if held then
    suspicions.check_first_row(source, rows, people, ends, count)
    people:join(held, people.number[held.fields[ends[1]]], people.number[held.fields[ends[2]]])
  end
  if not options.input then
    suspicions.check_names(source, rows, people, ends, header)
  end
  if extra and not options.columns then
    console.remark("%s, line %d: all but the two ends of an edge is ignored", source.name, extra.number)
  end
  return people:network(options), ("a list of edges (%s; %s)"):format(rows.dialect, describe_columns(header, ends))
end

return edge_list
