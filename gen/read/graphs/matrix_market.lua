-- Matrix Market files, sparse or dense, as adjacency matrices.
local escape = require "roomgen.base.escape"
local network = require "roomgen.model.network"
local people_module = require "roomgen.read.graphs.people"
local text = require "roomgen.read.text"

local matrix_market = {}

---@param source Input
---@return string?
function matrix_market.recognise(source)
  for ahead = 1, source:ready() do
    if source:peek(ahead).text:lower():find("^%%+matrixmarket") then
      return "mtx"
    elseif not text.is_comment(source:peek(ahead).text) then
      return nil
    end
  end
end

---@param source Input
---@return string layout
---@return string field
---@return string symmetry
local function read_banner(source)
  local banner = source:lines(function(line)
    return text.is_comment(line) and not line:lower():find("^%%+matrixmarket")
  end)() or { number = 1, text = "" }
  local layout, field, symmetry =
    banner.text:lower():match("^%%+matrixmarket[%s,;]+matrix[%s,;]+(%a+)[%s,;]+(%a+)[%s,;]+(%a+)[%s,;]*$")
  local is_known = (layout == "coordinate" or layout == "array" and field ~= "pattern")
    and (field == "real" or field == "integer" or field == "pattern")
    and (symmetry == "general" or symmetry == "symmetric")
  if not is_known then
    source:refuse(banner, "expected '%%%%MatrixMarket matrix', of real, integer or pattern, general or symmetric")
  end
  return layout, field, symmetry
end

---@param source Input
---@param options InputOptions
---@return Network
---@return string description
function matrix_market.read(source, options)
  local layout, field, symmetry = read_banner(source)
  local lines, is_sparse = source:lines(text.is_comment), layout == "coordinate"
  local header = lines() or { number = source.number, text = "" }
  local sizes = text.numbers(source, header, text.words(source, header), 1)
  local n = sizes[1]
  if #sizes ~= (is_sparse and 3 or 2) or n ~= sizes[2] then
    source:refuse(header, "expected the sizes of a square matrix, not %s", escape.quoted(header.text))
  end
  network.check_size(n, source:place(header))
  local people, count, row, column = people_module.numbered(source, n), 0, 1, 1
  local expected = sizes[3] or symmetry == "general" and n * n or n * (n + 1) // 2
  for line in lines do
    local words = text.words(source, line)
    local value = field == "pattern" and 1 or text.number(table.remove(words))
    local ends = is_sparse and text.numbers(source, line, words, 1) or { row, column, words[1] }
    if not value or #ends ~= 2 or math.min(ends[1], ends[2]) < 1 or math.max(ends[1], ends[2]) > n then
      source:refuse(line, "expected an entry of the %d by %d matrix, not %s", n, n, escape.quoted(line.text))
    elseif people:is_edge(line, value) then
      people[symmetry == "general" and "list" or "join"](people, line, ends[1], ends[2])
    end
    count, column = count + 1, row == n and column + 1 or column
    row = row < n and row + 1 or symmetry == "general" and 1 or column
  end
  if count ~= expected then
    source:refuse(header, "this says that there are %s entries, but the file has %d", expected, count)
  end
  return people:network(options), "Matrix Market"
end

return matrix_market
