-- GraphML, through expat. No other file is ever opened, so one that refers to another is refused.
local grammar = require "roomgen.read.graphs.grammar"
local list = require "roomgen.base.list"
local people_module = require "roomgen.read.graphs.people"

local graphml = {}

local CHUNK = 1 << 18 -- expat copies what it is given, outside the budget of memory
local OPAQUE = list.positions { "data", "key", "desc" }
local SEVERAL = "there is more than one graph"
local ELSEWHERE = "a part of this graph is in an external entity or another file, which is not read"
local REFUSED = { hyperedge = "hyperedges are not read", locator = ELSEWHERE, include = ELSEWHERE }
local PROLOGUE = (grammar.lpeg.S " \t\n" + "#" * grammar.REST_OF_LINE) ^ 0

---@type Read
function graphml.read(source)
  -- expat wants the declaration first, and text that is UTF-8 by now may have been declared otherwise.
  local whole = grammar.text_of(source)
  local content, skipped = whole:sub(PROLOGUE:match(whole)), grammar.lines_of(whole)(PROLOGUE:match(whole)).number - 1
  content = utf8.len(whole) and content:gsub("^(<%?xml[^>]-)encoding%s*=%s*.[%w_-]*.", "%1") or content
  local people, handlers, roles, graphs, root_space = people_module.new(source), {}, {}, 0, nil
  ---@param parser userdata
  ---@param tag string its namespace, a space and its name
  ---@param attributes table<string, string>
  function handlers.StartElement(parser, tag, attributes)
    local line, outer = { number = skipped + parser:pos() }, roles[#roles]
    local space, name = tag:match("^(.-) ?([^ ]*)$")
    root_space = root_space or space
    local is_ours = space == root_space or space == "" or space:find("//graphml.graphdrawing.org/", 1, true)
    local role = outer == "opaque" and "opaque" or is_ours and name:lower()
    roles[#roles + 1] = OPAQUE[role] and "opaque" or (role == "opaque" or role == "graph") and role or outer or "root"
    grammar.check_depth(source, line, #roles)
    source:refuse_if(not outer and role ~= "graphml", line, "this is XML, but not GraphML: it starts with %q", name)
    source:refuse_if(REFUSED[role or name], line, REFUSED[name:lower()])
    if role == "graph" then
      graphs, people.is_directed = graphs + 1, attributes.edgedefault == "directed"
    elseif role == "node" and outer == "graph" then
      people:declare(line, attributes.id)
    elseif role == "edge" and outer == "graph" then
      people:link(line, attributes.source, attributes.target)
    elseif role ~= "opaque" and (name == "node" or name == "edge") then
      source:refuse(line, "this %s is outside the graph, or in a namespace that is not GraphML's", name)
    end
    source:refuse_if(graphs > 1, line, outer == "graph" and "nested graphs are not read" or SEVERAL)
  end
  function handlers.EndElement()
    roles[#roles] = nil
  end
  ---@param parser userdata
  function handlers.ExternalEntityRef(parser)
    source:refuse({ number = skipped + parser:pos() }, ELSEWHERE)
  end
  handlers.SkippedEntity = handlers.ExternalEntityRef
  local parser = grammar.library("lxp", "lua-expat").new(handlers, " ")
  for at = 1, #content + CHUNK, CHUNK do -- and once more, with nothing, to end it
    local is_parsed, problem, number = parser:parse(at <= #content and content:sub(at, at + CHUNK - 1) or nil)
    local is_faulty, line = not is_parsed or at > #content and graphs == 0, number and { number = skipped + number }
    source:refuse_if(is_faulty, line, "this is not valid GraphML: %s", problem or "no graph")
  end
  return people:network(), "GraphML"
end

return graphml
