-- The PACE .gr format, and DIMACS's, which differs by an "e" before each edge.
local escape = require "roomgen.base.escape"
local native = require "roomgen.native"
local network = require "roomgen.model.network"
local text = require "roomgen.read.text"

local pace = {}

---@param source Input
---@return string?
function pace.recognise(source)
  local head = source:first_line(text.is_comment)
  local first = head and head.text:find('^"?[cp]') and source:first_line(text.is_pace_comment)
  return first and first.text:find('^"?p"?[%s,;]+"?%a+"?[%s,;]+"?[%d-][^%s,;]*[%s,;]+"?[%d-]') and "gr" or nil
end

---@param source Input
---@return Network
---@return string description
function pace.read(source)
  local lines = source:lines(text.is_pace_comment)
  local header = lines() or { number = 1, text = "" }
  local words = text.words(source, header)
  if #words ~= 4 or words[1] ~= "p" then
    source:refuse(header, "expected 'p tw VERTICES EDGES'")
  end
  local n, declared = table.unpack(text.numbers(source, header, words, 3))
  network.check_size(n, source:place(header))
  local adjacency, count = native.adjacency(n), 0
  for line in lines do
    local ends = text.words(source, line)
    ends, count = text.numbers(source, line, ends, ends[1] == "e" and 2 or 1), count + 1
    if #ends ~= 2 then
      source:refuse(line, "expected the two ends of an edge, not %s", escape.quoted(line.text))
    elseif ends[1] == ends[2] then
      source:refuse(line, "vertex %s has a loop, and nobody ranks themselves", ends[1])
    end
    for _, v in ipairs(ends) do
      if v < 1 or v > n then
        source:refuse(line, "vertex %s does not match the vertex count of %d on line %d", v, n, header.number)
      end
    end
    adjacency:join(ends[1], ends[2])
  end
  if declared ~= count and declared ~= adjacency:edge_count() then
    source:refuse(header, "the edge count is %s, but the file has %d edges", declared, adjacency:edge_count())
  end
  return network.of_adjacency(n, adjacency), "PACE .gr"
end

return pace
