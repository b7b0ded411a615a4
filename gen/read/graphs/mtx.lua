-- Matrix Market files, sparse or dense, as adjacency matrices.
local list = require "roomgen.base.list"
local people_module = require "roomgen.read.graphs.people"
local text = require "roomgen.read.text"

local mtx = {}

local FIELDS = list.positions { "real", "integer", "unsigned-integer", "pattern" }

---@param line string
---@return any
function mtx.recognise(line)
  return line:lower():find("^%%+matrixmarket")
end

---@type Read
function mtx.read(source)
  local banner = source:lines(function(line)
    return text.is_comment(line) and not mtx.recognise(line)
  end)() or { number = 1, text = "" }
  local layout, field, symmetry =
    banner.text:lower():match("^%%+matrixmarket[%s,;]+matrix[%s,;]+(%a+)[%s,;]+([%a-]+)[%s,;]+(%a+)[%s,;]*$")
  local is_sparse, is_general = layout == "coordinate", symmetry == "general"
  local is_known = FIELDS[field] and (is_sparse or layout == "array" and field ~= "pattern")
  is_known = is_known and (is_general or symmetry == "symmetric")
  source:refuse_if(not is_known, banner, "expected a general or symmetric matrix of real, integer or pattern")
  local lines = source:lines(text.is_comment)
  local header = lines() or { number = banner.number, text = "" }
  local sizes = text.numbers(source, header)
  local n, is_oblong = sizes[1], #sizes ~= (is_sparse and 3 or 2) or sizes[1] ~= sizes[2]
  source:refuse_if(is_oblong, header, "expected the sizes of a square matrix, not %q", header.text)
  local people, count, row, column = people_module.new(source, n, header), 0, 1, 1
  local expected = sizes[3] or is_general and n * n or n * (n + 1) // 2
  for line in lines do
    local words = text.words(source, line)
    local value = field == "pattern" and 1 or text.number(table.remove(words))
    local is_faulty = not value or #words ~= (is_sparse and 2 or 0) or not is_sparse and column > n
    source:refuse_if(is_faulty, line, "expected an entry of the %d by %d matrix, not %q", n, n, line.text)
    local a, b = words[1] and people:vertex(line, words[1]) or row, words[2] and people:vertex(line, words[2]) or column
    people:entry(line, a, b, value, not is_general)
    count = count + 1 + (field == "pattern" and not is_general and people:skim(line, words[1], words[2]) or 0)
    column = row == n and column + 1 or column
    row = row < n and row + 1 or is_general and 1 or column
  end
  source:refuse_if(count ~= expected, header, "this says %s entries, but the file has %d", expected, count)
  return people:network(), "Matrix Market"
end

return mtx
