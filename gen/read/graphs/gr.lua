-- The PACE .gr format, and DIMACS's, whose lines start with a letter and may end in weights.
local people_module = require "roomgen.read.graphs.people"
local text = require "roomgen.read.text"

local gr = {}

---@type Recognise
function gr.recognise(source)
  local first = source:first_line(text.is_pace_comment)
  return first and first.text:find('^"?p"?[%s,;]+"?%a+"?[%s,;]+"?[%d-][^%s,;]*[%s,;]+"?[%d-]')
end

---@type Read
function gr.read(source)
  local lines = source:lines(text.is_pace_comment)
  local header = lines() or { number = 1, text = "" }
  local words = text.words(source, header)
  local is_foreign = #words ~= 4 or words[1] ~= "p" or words[2]:find("cnf$")
  source:refuse_if(is_foreign, header, "expected the 'p tw VERTICES EDGES' of a graph")
  local n, declared = table.unpack(text.numbers(source, header, 3))
  local people = people_module.new(source, n, header)
  for line in lines do
    words = text.words(source, line)
    local kind = (words[1] or ""):find("^[aen]$") and table.remove(words, 1)
    local is_faulty = #words < 2 or #words > 2 and not (kind and text.number(words[3]))
    source:refuse_if(is_faulty, line, "expected the two ends of an edge, not %q", line.text)
    local a = people:vertex(line, words[1])
    if kind ~= "n" then
      people:join(line, a, people:vertex(line, words[2]))
      people:skim(line, words[1], words[2])
    end
    people.is_directed = people.is_directed or kind == "a"
  end
  people:check_count(header, declared)
  return people:network(), "PACE .gr or DIMACS"
end

return gr
