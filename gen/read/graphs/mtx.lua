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
function mtx.read(source, options)
  local banner = source:lines(function(line)
    return text.is_comment(line) and not mtx.recognise(line)
  end)() or { number = 1, text = "" }
  local layout, field, symmetry =
    banner.text:lower():match("^%%+matrixmarket[%s,;]+matrix[%s,;]+(%a+)[%s,;]+([%a-]+)[%s,;]+(%a+)[%s,;]*$")
  local is_sparse, is_general = layout == "coordinate", symmetry == "general"
  local is_known = FIELDS[field] and (is_sparse or layout == "array" and field ~= "pattern")
  if not is_known or not is_general and symmetry ~= "symmetric" then
    source:refuse(banner, "expected '%%%%MatrixMarket matrix', of real, integer or pattern, general or symmetric")
  end
  local lines = source:lines(text.is_comment)
  local header = lines() or { number = banner.number, text = "" }
  local sizes = text.numbers(source, header, text.words(source, header), 1)
  local n = sizes[1]
  if #sizes ~= (is_sparse and 3 or 2) or n ~= sizes[2] then
    source:refuse(header, "expected the sizes of a square matrix, not %q", header.text)
  end
  local people, count, row, column = people_module.new(source, options, n, header), 0, 1, 1
  local expected = sizes[3] or is_general and n * n or n * (n + 1) // 2
  for line in lines do
    local words = text.words(source, line)
    local value = field == "pattern" and 1 or text.number(table.remove(words))
    if not value or #words ~= (is_sparse and 2 or 0) or not is_sparse and column > n then
      source:refuse(line, "expected an entry of the %d by %d matrix, not %q", n, n, line.text)
    end
    local a, b = words[1] and people:vertex(line, words[1]) or row, words[2] and people:vertex(line, words[2]) or column
    people:entry(line, a, b, value, not is_general)
    count, column = count + 1, row == n and column + 1 or column
    row = row < n and row + 1 or is_general and 1 or column
  end
  if count ~= expected then
    source:refuse(header, "this says that there are %s entries, but the file has %d", expected, count)
  end
  return people:network(), "Matrix Market"
end

return mtx
