-- DOT, through Graphviz's own parser.
local errors = require "roomgen.base.errors"
local escape = require "roomgen.base.escape"
local grammar = require "roomgen.read.graphs.grammar"
local native = require "roomgen.native"
local people_module = require "roomgen.read.graphs.people"

local dot = {}

local lpeg = grammar.lpeg
local P, S = lpeg.P, lpeg.S
local COMMENT = (P "//" + "#") * grammar.REST_OF_LINE + "/*" * (1 - P "*/") ^ 0 * P "*/" ^ -1
local HTML = "<" * ("<" * (1 - S "<>") ^ 0 * ">" + (1 - S "<>")) ^ 0 * P ">" ^ -1
local LETTERS = (lpeg.R("az", "AZ", "09", "\128\255") + S "_." - grammar.WIDE_SPACE) ^ 1
local GAP = (S " \t\n\f" + grammar.WIDE_SPACE + COMMENT) ^ 0
local NAME = (grammar.quoted '"' + HTML + LETTERS + S "+-") * GAP
local START = GAP * ("strict" * GAP) ^ -1 * P "di" ^ -1 * "graph" * -LETTERS * GAP * NAME ^ -3 * "{"
local WORD = COMMENT + grammar.quoted '"' + HTML + LETTERS * (grammar.WIDE_SPACE * LETTERS) ^ 0

-- Each name comes after its length, so that it cannot be taken for anything else.
local LISTER = [[
BEGIN { int number[node_t]; int count; }
BEG_G { printf("graph %d\n", isDirect($G)); $tvtype = TV_ne; }
N { number[$] = ++count; printf("node %d\n%s\n", length($.name), $.name); }
E { printf("edge %d %d\n", number[$.tail], number[$.head]); }
]]

---@param source Input
---@return any
function dot.recognise(source)
  return START:match(grammar.text_of(source):lower())
end

---@param source Input
---@return string listing
local function run_graphviz(source)
  local content = grammar.text_of(source)
  grammar.check_brackets(source, content, WORD)
  if content:find("[\xc2\xe2\xe3]") then -- Graphviz would make a wide space beside a name a part of it
    content = lpeg.Cs((WORD + grammar.WIDE_SPACE / " " + 1) ^ 0):match(content)
  end
  local status, listing, complaint = native.run_program({ "gvpr", LISTER }, content)
  if not status then
    errors.failed("DOT is read by Graphviz (the Debian package graphviz): gvpr: %s", listing)
  end
  -- It may exit with 0 after an error, and a badly delimited number changes the graph.
  local problem = complaint:match("%f[^\n%z][^\n]*[Ee]rror[^\n]*") or complaint:match("%f[^\n%z][^\n]*splits into two")
  if status ~= 0 or problem or listing == "" then
    problem = problem or complaint ~= "" and complaint or "it holds no graph"
    errors.bad_input("%s is not valid DOT: %s", source.name, escape.brief(problem, 160))
  end
  return listing
end

---@type Read
function dot.read(source, options)
  local listing, names = run_graphviz(source), {}
  local directed, at = listing:match("^graph (%d)\n()")
  while listing:find("^node ", at) do
    local length, start = listing:match("^node (%d+)\n()", at)
    names[#names + 1], at = listing:sub(start, start + length - 1), start + length + 1
  end
  local people = people_module.new(source, options, #names)
  if listing:find("graph", at, true) then
    errors.bad_input("%s holds more than one graph", source.name)
  end
  for tail, head in listing:gmatch("edge (%d+) (%d+)", at) do
    people:join(nil, tonumber(tail), tonumber(head))
  end
  people.names, people.is_directed = names, directed ~= "0"
  return people:network(), "DOT"
end

return dot
