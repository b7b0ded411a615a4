-- Reads rows as edges, and refuses rows that are more likely something else.
local columns = require "roomgen.read.tables.columns"
local escape = require "roomgen.base.escape"
local list = require "roomgen.base.list"
local people_module = require "roomgen.read.graphs.people"
local spelling = require "roomgen.read.graphs.spelling"
local suspicions = require "roomgen.read.tables.suspicions"

local edge_list = {}

local FORMATS = table.concat(require("roomgen.read.network_file").FORMATS, ", ")

---@param rows Edges without the header
---@return Network, string
function edge_list.read(rows)
  local source, options, header = rows.source, rows.options, rows.header
  local ends, people, extra = columns.of_ends(rows), people_module.new(source, options), nil
  local width, held = math.max(#header, rows.width, 2), not header[1] and not options.header and rows.sample[1]
  rows.people, rows.is_linked = people, rows:are_linked(ends[1], ends[2])
  for row in rows.take, rows do
    row.a, row.b = row.fields[ends[1]] or "", row.fields[ends[2]] or ""
    if row.a == "" or row.b == "" or not options.columns and #row.fields > (row.has_attributes and 2 or width) then
      source:refuse(row, "expected the two ends of an edge, not %q; the formats are %s", row.text, FORMATS)
    end
    local known, a, b = #people.names, people:named(row, row.a), people:named(row, row.b)
    if #people.names > known and not options.input then
      suspicions.check_new_names(rows, row)
    end
    if row ~= held or a ~= b then -- a first row such as "5 5" may be the counts
      people:join(row, a, b)
    end
    extra = extra or (#row.fields > 2 or row.has_attributes) and row
  end
  local order = spelling.check(people)
  if held then
    suspicions.check_first_row(rows)
    people:join(held, people.number[held.a], people.number[held.b])
  end
  if not options.input then
    suspicions.check_table(rows)
  end
  if extra and not options.columns then
    source:remark(extra, "all but the two ends of an edge is ignored")
  end
  local names = list.map(ends, function(column)
    return (header[column] or "") ~= "" and escape.quoted(header[column]) or column
  end)
  return people:network(order), ("a list of edges (%s; columns %s and %s)"):format(rows.dialect, names[1], names[2])
end

return edge_list
