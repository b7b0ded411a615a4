-- The PACE .gr format, and DIMACS's, whose lines start with a letter and may end in weights.
local people_module = require "roomgen.read.graphs.people"
local text = require "roomgen.read.text"

local gr = {}

---@param source Input
---@return any
function gr.recognise(source)
  local first = source:first_line(text.is_pace_comment)
  return first and first.text:find('^"?p"?[%s,;]+"?%a+"?[%s,;]+"?[%d-][^%s,;]*[%s,;]+"?[%d-]')
end

---@type Read
function gr.read(source, options)
  local lines = source:lines(text.is_pace_comment)
  local header = lines() or { number = 1, text = "" }
  local words = text.words(source, header)
  if #words ~= 4 or words[1] ~= "p" or words[2]:find("cnf$") then
    source:refuse(header, "expected the 'p tw VERTICES EDGES' of a graph")
  end
  local n, declared = table.unpack(text.numbers(source, header, words, 3))
  local people = people_module.new(source, options, n, header)
  for line in lines do
    words = text.words(source, line)
    local kind = (words[1] or ""):find("^[aen]$") and table.remove(words, 1)
    if #words < 2 or #words > 2 and not (kind and text.number(words[3])) then
      source:refuse(line, "expected the two ends of an edge, not %q", line.text)
    end
    local a = people:vertex(line, words[1])
    if kind ~= "n" then
      people:join(line, a, people:vertex(line, words[2]))
    end
    people.is_directed = people.is_directed or kind == "a"
  end
  people:check_count(header, declared)
  return people:network(), "PACE .gr or DIMACS"
end

return gr
