-- Decides what a file of rows is: a matrix, lists of neighbours, or a list of edges.
local columns = require "roomgen.read.tables.columns"
local edge_list = require "roomgen.read.tables.edge_list"
local headings = require "roomgen.read.tables.headings"
local lists = require "roomgen.read.tables.lists"
local matrix = require "roomgen.read.tables.matrix"
local suspicions = require "roomgen.read.tables.suspicions"
local text = require "roomgen.read.text"

local shape = {}

--- Where a printed list starts, perhaps in a call such as array(...) or in an assignment.
---@param line string
---@return integer?
local function first_bracket(line)
  local outside = text.masked(line):gsub("%s#.*", "")
  local after = outside:match("^%b()(.*)") or outside:match("^%b[](.*)") or outside:match("^%b{}(.*)") or ""
  local is_list = line:find("^[%[{(]") and (after:find("^[%s,;]*$") or after:find("^[%s,;]*[%[{(]"))
  return is_list and not line:find("^%[%d*,%d*%]%s+%[?,?%d") and 1 -- R prints [,1] and [1,] as labels
    or line:match("^%a[%w_.]*%(()%s*[%[{]")
    or line:match("^%a[%w_]*%s*:?=%s*()[%[{(]")
end

--- With neither layout, the rows can only be edges.
---@param source Input
---@param options InputOptions
---@param format? string
---@param are_lists_likely? boolean long rows are lists even if they do not fit together
---@return Rows
---@return MatrixLayout?
---@return ListLayout?
function shape.find(source, options, format, are_lists_likely)
  local first = source:first_line(text.is_comment) or source:refuse(nil, "this holds no graph")
  local start = first_bracket(first.text)
  local rows = require("roomgen.read.tables." .. (start and "brackets" or "dialect")).rows(source, options, start)
  local square = rows.sample[1] and (format or "matrix") == "matrix" and matrix.layout(rows, format == "matrix")
  if square then
    return rows, square
  elseif rows.sample[1] then
    columns.take_header(rows)
  end
  if #rows.sample == 0 then
    source:refuse(first, "there are no edges from here on")
  end
  local listed = (format or "lists") == "lists" and lists.layout(rows, format == "lists")
  if not listed or rows.has_owners then
    suspicions.check_codes(rows)
  end
  local doubt = not (listed or format) and (matrix.doubt(rows) or lists.doubt(rows))
  if doubt then
    source:refuse(first, "%s; only if the rows are edges, name their ends with --columns", doubt)
  end
  are_lists_likely = are_lists_likely and rows.width > 2 and rows.header[1] ~= ""
  are_lists_likely = are_lists_likely and not headings.named_pair(rows.header, true)
  return rows, nil, listed or are_lists_likely and lists.layout(rows, true) or nil
end

---@type Read
function shape.read(source, options, format)
  local rows, square, listed = shape.find(source, options, format or options.columns and "edges")
  return (square and matrix or listed and lists or edge_list).read(rows, square or listed)
end

return shape
