-- DOT, GML and GraphML, through the programs of Graphviz.
local console = require "roomgen.base.console"
local errors = require "roomgen.base.errors"
local escape = require "roomgen.base.escape"
local native = require "roomgen.native"
local people_module = require "roomgen.read.graphs.people"
local text = require "roomgen.read.text"

local graphviz = {}

local TITLES = { dot = "DOT", gml = "GML", graphml = "GraphML" }
local CONVERTERS = { gml = "gml2gv", graphml = "graphml2gv" }
local ENTITIES = { amp = "&", quot = '"', lt = "<", gt = ">", apos = "'" }
local HEAD_LINES = 60

-- Each text comes after its length, so that no name can be taken for anything else.
local LISTER = [[
BEGIN { int number[node_t]; int count; }
BEG_G { printf("graph %d\n", isDirect($G)); $tvtype = TV_ne; }
N {
  string label = hasAttr($, "name") ? aget($, "name") : "";
  number[$] = ++count;
  printf("node %d %d\n%s%s\n", length($.name), length(label), $.name, label);
}
E { printf("edge %d %d\n", number[$.tail], number[$.head]); }
]]

---@param source Input
---@return string?
function graphviz.recognise(source)
  local first, lines = source:first_line(text.is_comment), {}
  if not first or not first.text:lower():find("^[</gsdcv]") or not first.text:find("[^?-~]") and #first.text > 8 then
    return nil
  end
  for ahead = 1, math.min(HEAD_LINES, source:ready()) do
    local line = source:peek(ahead).text
    lines[#lines + 1] = not text.is_comment(line) and line:sub(1, 2000) or nil
  end
  local head = text.masked(table.concat(lines, "\n")):gsub("/%*.-%*/", " "):lower()
  local bare = head:gsub("^%s*strict%s+", ""):gsub("^%s*di", "")
  return head:find("^<") and head:find("<graphml%f[%W]") and "graphml"
    or (bare:find("^%s*graph%s*{") or bare:find("^%s*graph%s+[^%s,;{]+%s*{")) and "dot"
    or head:gsub("^creator[^\n]*\n", ""):gsub("^version[^\n]*\n", ""):find("^graph%s*%[") and "gml"
    or nil
end

---@param source Input
---@param format string
---@param command string[]
---@param content string
---@return string
local function convert(source, format, command, content)
  local status, output, complaint = native.run_program(command, content)
  if not status then
    errors.failed("%s is read by Graphviz (the Debian package graphviz): %s: %s", TITLES[format], command[1], output)
  end
  -- These programs may exit with 0 after an error, and a badly delimited number changes the graph.
  local problem = complaint:match("[^\n]*[Ee]rror[^\n]*") or complaint:match("[^\n]* at line %d+")
  problem = problem or complaint:match("[^\n]*splits into two tokens")
  if status ~= 0 or problem then
    errors.bad_input("%s is not valid %s: %s", source.name, TITLES[format], escape.brief(problem or complaint, 160))
  end
  return output
end

--- Lines keep their numbers, for the converters' messages.
---@param source Input
---@param format string
---@return string content
---@return integer? edges that a converter must find
local function content_of(source, format)
  local lines, number = {}, 1
  for line in source:lines() do
    local is_dropped = line.text:find("^```") or line.text:find("^#") and (format ~= "graphml" or #lines == 0)
    if not is_dropped then
      lines[#lines + 1], number = ("\n"):rep(line.number - number) .. line.raw, line.number
    end
  end
  local content = table.concat(lines) .. "\n"
  if format == "graphml" then
    content = source.unit and content:gsub("^(%s*<%?xml[^>]-)encoding=.[%w-]*.", "%1") or content
    local tags = content:gsub("<!%-%-.-%-%->", ""):gsub("<!%[CDATA%[.-%]%]>", "")
    if tags:find("<hyperedge%f[%W]") or select(2, tags:gsub("<graph[%s>/]", "")) > 1 then
      errors.bad_input("%s has hyperedges, or more than one graph", source.name)
    end
    return (content:gsub("^%s+", "")), select(2, tags:gsub("<edge[%s/]", ""))
  elseif format == "gml" then -- gml2gv stumbles over numbers that only weights have
    content = content:gsub("(%s)[+-]?[%d.]+[eE][+-]?%d+%f[%s]", "%10"):gsub("(%w%s+)[+-]?[NI][AaNn][NFf]%f[%c]", "%10")
    return content, select(2, text.masked(content):gsub("%f[%w_]edge%s*%[", ""))
  end
  return content
end

---@param label string
---@return string
local function without_entities(label)
  return (
    label:gsub("&(#?%w+);", function(entity)
      local code = tonumber(entity:match("^#(%d%d?%d?%d?%d?%d?)$") or "")
      return code and utf8.char(code) or ENTITIES[entity]
    end)
  )
end

--- The nodes' ids; or GML's labels, if they tell the nodes apart.
---@param listing string
---@param at integer
---@param format string
---@return string[] names
---@return integer at
local function read_nodes(listing, at, format)
  local ids, labels, seen = {}, format == "gml" and {}, {}
  while listing:find("^node ", at) do
    local id_length, label_length, start = listing:match("^node (%d+) (%d+)\n()", at)
    local middle = start + tonumber(id_length)
    at = middle + tonumber(label_length) + 1
    local label = without_entities(listing:sub(middle, at - 2))
    ids[#ids + 1], labels = listing:sub(start, middle - 1), label ~= "" and not seen[label] and labels
    if labels then
      labels[#ids], seen[label] = label, true
    end
  end
  return labels or ids, at
end

---@param source Input
---@param options InputOptions
---@param format string
---@return Network
---@return string description
function graphviz.read(source, options, format)
  local content, expected = content_of(source, format)
  content = CONVERTERS[format] and convert(source, format, { CONVERTERS[format] }, content) or content
  local listing = convert(source, format, { "gvpr", LISTER }, content)
  local directed, at = listing:match("^graph (%d)\n()")
  if not directed then
    errors.bad_input("%s is not valid %s: it holds no graph", source.name, TITLES[format])
  end
  local names
  names, at = read_nodes(listing, at, format)
  local people, count = people_module.numbered(source, #names, names), 0
  while listing:find("^edge ", at) do
    local tail, head
    tail, head, at = listing:match("^edge (%d+) (%d+)\n()", at)
    people:join(nil, tonumber(tail), tonumber(head))
    count = count + 1
  end
  if at <= #listing then
    errors.bad_input("%s holds more than one graph", source.name)
  elseif (expected or count) ~= count then
    errors.bad_input("%s has %d edges, but %s finds %d", source.name, expected, CONVERTERS[format], count)
  elseif directed ~= "0" then
    console.remark("%s: the directions of the edges are ignored", source.name)
  end
  return people:network(options), TITLES[format]
end

return graphviz
