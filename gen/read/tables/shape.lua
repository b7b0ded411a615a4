-- Decides what a file of rows is: a matrix, lists of neighbours, or a list of edges.
local columns = require "roomgen.read.tables.columns"
local edge_list = require "roomgen.read.tables.edge_list"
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

---@type Read
function shape.read(source, options, format)
  format = format or options.columns and "edges"
  local first = source:first_line(text.is_comment) or source:refuse(nil, "this holds no graph")
  local start = first_bracket(first.text)
  local rows = require("roomgen.read.tables." .. (start and "brackets" or "dialect")).rows(source, options, start)
  local square = rows.sample[1] and (format or "matrix") == "matrix" and matrix.layout(rows, format == "matrix")
  if square then
    return matrix.read(rows, square)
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
  if listed then
    return lists.read(rows, listed)
  end
  local doubt = not format and (matrix.doubt(rows) or lists.doubt(rows))
  if doubt then
    source:refuse(first, "%s; only if the rows are edges, name their ends with --columns", doubt)
  end
  return edge_list.read(rows)
end

return shape
