-- KONECT's lists of edges: a comment says what the columns mean, and another may give the counts.
local people_module = require "roomgen.read.graphs.people"
local spelling = require "roomgen.read.graphs.spelling"
local text = require "roomgen.read.text"

local konect = {}

local REMOVAL = "this removes an edge, so the file holds no one graph; give the edges of one moment"

---@param line string
---@return string? structure
---@return string? weights
function konect.recognise(line)
  local structure, weights, rest = line:lower():match("^%%+[%s,;]*(%a+)[%s,;]*([%a-]*)[%s,;]*(.*)")
  if structure == "bip" or structure == "sym" or structure == "asym" then
    return (rest == "" or weights:find("weighted$") or weights:find("signed$")) and structure, weights
  end
end

---@type Read
function konect.read(source)
  local people, structure, weights, counts = people_module.new(source), nil, nil, nil
  for line in source:lines() do
    if not text.is_comment(line.text) then
      local words, is_bipartite = text.words(source, line), structure == "bip"
      local is_faulty = #words < 2 or #words > 4 or #words > 2 and not text.number(words[#words])
      source:refuse_if(is_faulty, line, "expected two ends, and perhaps a weight and a time, not %q", line.text)
      source:refuse_if(weights == "dynamic" and (words[3] or ""):find("^%-"), line, REMOVAL)
      local a = people:named(line, (is_bipartite and "L" or "") .. words[1])
      people:join(line, a, people:named(line, (is_bipartite and "R" or "") .. words[2]))
      people:skim(line, words[1], words[2])
    elseif konect.recognise(line.text) then
      structure, weights = table.unpack(#people.names == 0 and { konect.recognise(line.text) } or {})
      people.is_directed = (structure or source:refuse(line, "there is more than one graph")) == "asym"
    elseif structure and #people.names == 0 and line.text:find("^%%[%s,;]*%d+[%s,;]+%d+[%d%s,;]*$") then
      counts = counts or line
    end
  end
  if counts then -- of the edges, and of the people on each side
    local sizes = text.numbers(source, { text = counts.text:sub(2) })
    people:check_count(counts, sizes[1])
    for side, prefix in ipairs(structure == "bip" and { "L", "R" } or { "" }) do
      for v = 1, sizes[side + 1] or 0 do
        people:named(counts, prefix .. v)
      end
    end
  end
  source:refuse_if(not counts and #people.names == 0, nil, "there are no edges")
  return people:network(spelling.check(people)), "KONECT" .. (structure == "bip" and " (bipartite)" or "")
end

return konect
