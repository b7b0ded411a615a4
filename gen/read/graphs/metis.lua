-- METIS: the counts, and then a line of neighbours for each vertex, which is empty if it has none.
local errors = require "roomgen.base.errors"
local network = require "roomgen.model.network"
local people_module = require "roomgen.read.graphs.people"
local text = require "roomgen.read.text"

local metis = {}

--- Takes the header and the lines after it, up to one too many. Each gets its `place`, with empty lines counted.
---@param source Input
---@param is_trial boolean loops are let pass
---@return People, boolean whether every line is as long as the first
local function parse(source, is_trial)
  local lines, comments = {}, 0
  for line in source:lines(nil, "all") do
    line.place, comments = line.number - comments, comments + (text.is_comment(line.text) and 1 or 0)
    lines[#lines + 1] = not text.is_comment(line.text) and line or nil
    if #lines > 1 + math.min(tonumber((lines[1] or line).text:match("^%d*")) or 0, network.MAX_VERTICES) then
      break
    end
  end
  local header = table.remove(lines, 1) or { number = 1, text = "" }
  local counts = header.text:find('^[%s,;"]*%d') and text.numbers(source, header) or {} -- names are not even split
  local n, edges, flags = counts[1], counts[2], counts[3] or 0
  local is_foreign = not edges or #counts > 4 or not tostring(flags):find("^[01][01]?[01]?$") or #lines > n
  source:refuse_if(is_foreign, header, "expected METIS's counts of vertices and edges, and a line for each vertex")
  -- The three flags announce a size and weights before the neighbours, and a weight after each.
  local before, step = flags // 100 + flags // 10 % 10 * math.max(counts[4] or 1, 1), 1 + flags % 10
  local people, is_rectangular = people_module.new(source, n, header), true
  people.drops_loops = is_trial or people.drops_loops
  for index, line in ipairs(lines) do
    local words, v = text.words(source, line), #lines == n and index or line.place - header.place
    local is_faulty = v > n or #words < before or (#words - before) % step ~= 0
    source:refuse_if(is_faulty, line, "expected the neighbours of one of %d vertices, not %q", n, line.text)
    for at = before + 1, #words, step do
      people:list(line, v, people:vertex(line, words[at]))
    end
    is_rectangular = is_rectangular and #words == #counts
  end
  local a, b = table.unpack(people:unreturned() or {})
  source:refuse_if(a, nil, "%d lists %d, but %d does not list %d; in METIS an empty line is a vertex too", a, b, b, a)
  people:check_count(header, edges)
  return people, is_rectangular
end

--- It has no mark, but hardly any other file keeps all its rules.
---@type Recognise
function metis.recognise(source)
  local fits, people, is_rectangular = pcall(parse, source, true)
  fits = (fits or not errors.is_error(people) and error(people, 0)) and people.adjacency:edge_count() > 0
  source:refuse_if(fits and is_rectangular, nil, "this may be METIS; say --input metis, or else --header yes or no")
  return fits
end

---@type Read
function metis.read(source)
  return parse(source, false):network(), "METIS"
end

return metis
