-- GML: keys with values or with lists of more keys. Only the nodes and edges of the graph count.
local grammar = require "roomgen.read.graphs.grammar"
local people_module = require "roomgen.read.graphs.people"

local gml = {}

local lpeg = grammar.lpeg
local C, P, R, S = lpeg.C, lpeg.P, lpeg.R, lpeg.S
local SPACE = S " \t\n\f" + grammar.WIDE_SPACE
local GAP = (SPACE + "#" * grammar.REST_OF_LINE) ^ 0
local LETTER = R("az", "AZ", "\128\255") + "_" - SPACE
local KEY = C(LETTER * (LETTER + R "09" + S "-.:") ^ 0) * GAP
local INTEGER = P "+" ^ -1 * ("0" * #R "09") ^ 0 * C(R "09" ^ 1) * #(SPACE + "]")
local NAMED = P "amp" / "&" + P "quot" / '"' + P "lt" / "<" + P "gt" / ">" + P "apos" / "'"
local HEX = R("09", "af", "AF")
local NUMBERED = "#" * (lpeg.Cs(P "x" / "0x" * HEX * HEX ^ -4) + C(R "09" * R "09" ^ -5))
local ENTITY = "&" * (NAMED + NUMBERED / tonumber / utf8.char) * ";" / 1
local VALUE = ('"' * lpeg.Cs((ENTITY + (1 - P '"')) ^ 0) * '"' + INTEGER + C((1 - SPACE - S '[]"#') ^ 1)) * GAP
-- Gives a key and its value; a key alone if it opens a list; or neither at the end of one.
local ITEM = (KEY * (VALUE + "[" * lpeg.Cc(false) * GAP) + "]" * lpeg.Cc(false, false) * GAP) * lpeg.Cp()
local START = GAP * (KEY * VALUE / 0) ^ 0 * "graph" * GAP * "[" * -P "{"

local ONLY_ONCE = { node = { id = true }, edge = { source = true, target = true } }

---@type Recognise
function gml.recognise(source)
  return START:match(grammar.text_of(source):lower())
end

---@type Read
function gml.read(source)
  local content, people, graphs = grammar.text_of(source), people_module.new(source), 0
  local line_at, at, open = grammar.lines_of(content), GAP:match(content), { { path = "", values = {}, folded = {} } }
  while at <= #content do
    local key, value, after = ITEM:match(content, at)
    local inner = open[#open]
    if not after or not key and #open == 1 or value and (ONLY_ONCE[inner.key] or {})[key] and inner.values[key] then
      source:refuse(line_at(at), "this is not valid GML: unexpected %q", content:match("[^\n]*", at))
    elseif value then
      inner.values[key], inner.folded[key:lower()] = value, value
    elseif key then
      key = key:lower()
      grammar.check_depth(source, line_at(at), #open)
      local path = inner.path .. "/" .. key:sub(1, 9)
      open[#open + 1] = { key = key, path = path, line = line_at(at), values = {}, folded = {} }
      graphs = graphs + (path == "/graph" and 1 or 0)
      source:refuse_if(graphs > 1, open[#open].line, "there is more than one graph")
    else
      -- Keys such as Source are attributes, unless the real key is missing.
      local values = setmetatable(table.remove(open).values, { __index = inner.folded })
      if inner.path == "/graph/node" then
        people:declare(inner.line, values.id, values.label)
      elseif inner.path == "/graph/edge" then
        people:link(inner.line, values.source, values.target)
      elseif ONLY_ONCE[inner.key] and (values.id or values.source and values.target) or inner.key == "hyperedge" then
        source:refuse(inner.line, "hyperedges and nested graphs are not read")
      end
      people.is_directed = people.is_directed or inner.path == "/graph" and values.directed == "1"
    end
    at = after
  end
  source:refuse_if(#open > 1, open[#open].line, "this is not valid GML: a list is not closed")
  source:refuse_if(graphs == 0, nil, "this is not valid GML: no graph")
  return people:network(), "GML"
end

return gml
