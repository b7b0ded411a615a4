-- Decides what a file of rows is: a matrix, lists of neighbours, or a list of edges.
local brackets = require "roomgen.read.tables.brackets"
local columns = require "roomgen.read.tables.columns"
local dialect = require "roomgen.read.tables.dialect"
local edge_list = require "roomgen.read.tables.edge_list"
local errors = require "roomgen.base.errors"
local headings = require "roomgen.read.tables.headings"
local lists = require "roomgen.read.tables.lists"
local matrix = require "roomgen.read.tables.matrix"

local shape = {}

---@param source Input
---@param options InputOptions
---@param format? "edges"|"lists"|"matrix"
---@return Network
---@return string description
function shape.read(source, options, format)
  format = format or options.columns and "edges"
  local rows = (brackets.recognise(source) and brackets or dialect).rows(source, format)
  local first = rows.sample[1] or errors.bad_input("%s holds no graph", source.name)
  local square = (format or "matrix") == "matrix" and matrix.layout(rows, options)
  if square then
    return matrix.read(source, rows, square, options)
  elseif format == "matrix" then
    source:refuse(first, "this is no square matrix of numbers, with the same labels on both sides if it has any")
  end
  local header = columns.take_header(rows, options)
  local listed = (format or "lists") == "lists" and #rows.sample > 0 and lists.layout(rows, header, format == "lists")
  if listed then
    return lists.read(source, rows, listed, options)
  elseif
    not format
    and not (header and headings.named_pair(header.fields, true))
    and matrix.resembles(rows, header)
  then
    source:refuse(
      first,
      "this looks like a matrix, but not a square one with the same labels on both sides; for edges use --columns"
    )
  elseif not format and lists.lack_owners(rows) then
    source:refuse(
      first,
      "these rows look like lists whose owners are left out; start each with its owner, or use --columns"
    )
  end
  return edge_list.read(source, rows, header, options)
end

return shape
