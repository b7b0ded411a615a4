-- What surrounds a table and is no part of it. It comes off once, before any shape is guessed.
local columns = require "roomgen.read.tables.columns"
local list = require "roomgen.base.list"
local matrix = require "roomgen.read.tables.matrix"
local text = require "roomgen.read.text"

local frame = {}

local BULLETS = text.fields [[^[-*+]%s+%f[^%s-] ^[-*]%f[%u] ^•%s* ^◦%s* ^·%s* ^–%s+ ^%(?%d+[.)]%s*%f[%a] ]]
local TOTALS = list.positions(text.fields "total totals sum count edges pairs end summe gesamt")

--- Before the rows are cut: their count above them, and the bullet or number that each starts with.
---@param rows Rows
function frame.remove_from_lines(rows)
  local below = #rows.sample - 1
  if below > 1 and text.whole_number(rows.sample[1].masked) == below and not rows.source.options.header then
    rows.source:remark(rows:skip(), "this is taken for the count of the rows; --header no keeps it")
  end
  for _, bullet in ipairs(BULLETS) do
    if rows:count_marked(bullet) >= math.max(below, 2) then
      rows:apply(function(row)
        row.text, row.masked = row.text:gsub(bullet, ""), row.masked:gsub(bullet, "")
      end)
    end
  end
end

--- After: titles, which are single cells above a header or a matrix, and empty columns on the left.
---@param rows Rows
function frame.remove_from_cells(rows)
  local source, options, titles, title = rows.source, rows.source.options, 0, nil
  for index = 1, options.header ~= "no" and #rows.sample - 2 or 0 do
    local row = rows.sample[index]
    local cells = rows.dialect == "mixed separators" and text.fields(row.masked, ",;\t") or row.fields
    if #list.filter(cells, string.byte) ~= 1 or cells[1] == "0" then -- the least matrix
      break
    end
    titles, title = index, title or table.concat(row.fields)
  end
  local below, name = rows:part(titles + 1), rows.sample[titles + 1].fields[1]
  local is_headed = title and (columns.has_header(below) or matrix.layout(below))
  for _ = 1, is_headed and titles or 0 do
    source:remark(rows:skip(), "this is taken for a title; --header no keeps it")
  end
  local is_wordy = title and title:find(" ") and not (is_headed or options.header or (name or ""):find(" "))
  source:refuse_if(is_wordy, rows.sample[1], "%q may be a title; remove it, or for a person say --header no", title)
  while rows.width > 1 and rows:column(1).count == 0 do
    rows.margin = rows.margin + 1
    rows:apply(function(row)
      return table.remove(row.fields, 1) == "" or source:refuse(row, "this row starts to the left of the table")
    end)
  end
  rows:apply(function(row)
    local word = options.input ~= "edges" and (row.fields[1] or ""):lower():gsub("^grand ", ""):match("^%a+%f[:%s%z]")
    local is_total = TOTALS[word] and row.text:find("%d") and not table.concat(row.fields, ","):find(",%a")
    source:refuse_if(is_total, row, "%q looks like a row of totals; remove it", row.text)
  end)
end

return frame
