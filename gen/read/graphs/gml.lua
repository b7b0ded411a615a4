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

---@param source Input
---@return any
function gml.recognise(source)
  return START:match(grammar.text_of(source):lower())
end

--- Keys such as Source are attributes, unless the real key is missing.
---@param people People
---@param closed {key: string, line: Line, values: table<string, string>, folded: table<string, string>}
---@param path string the keys of the lists that hold it
local function add(people, closed, path)
  local values = setmetatable(closed.values, { __index = closed.folded })
  if path == "/graph" and closed.key == "node" then
    people:declare(closed.line, values.id, values.label)
  elseif path == "/graph" and closed.key == "edge" then
    people:link(closed.line, values.source, values.target)
  elseif ONLY_ONCE[closed.key] and (values.id or values.source and values.target) or closed.key == "hyperedge" then
    people.source:refuse(closed.line, "hyperedges and nested graphs are not read")
  end
end

---@type Read
function gml.read(source, options)
  local content, people, graphs = grammar.text_of(source), people_module.new(source, options), 0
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
      if graphs > 1 then
        source:refuse(line_at(at), "there is more than one graph")
      end
    else
      add(people, table.remove(open), open[#open].path)
      people.is_directed = people.is_directed or inner.path == "/graph" and inner.values.directed == "1"
    end
    at = after
  end
  if #open > 1 or graphs == 0 then
    source:refuse(open[#open].line, "this is not valid GML: %s", #open > 1 and "a list is not closed" or "no graph")
  end
  return people:network(people:order_of_nodes()), "GML"
end

return gml
