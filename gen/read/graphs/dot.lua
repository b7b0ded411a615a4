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
local SPACED = lpeg.Cs((WORD + grammar.WIDE_SPACE / " " + 1) ^ 0) -- Graphviz would make a wide space part of a name
local UNLINKED = lpeg.Cs((WORD + "-" * S "->" / " " + 1) ^ 0)
local SKELETON = lpeg.Cs((COMMENT / "" + WORD / "w" + "-" * S "->" / "-" + S "{}" + P(1) / "") ^ 0)
local SMALL, MAX_PRODUCTS = 4096, native.max_people * (native.max_people - 1) // 2

-- Each name comes after its length, so that it cannot be taken for anything else.
local LISTER = [[
BEGIN { int number[node_t]; int count; }
BEG_G { printf("graph %d\n", isDirect($G)); $tvtype = TV_ne; }
N { number[$] = ++count; printf("node %d\n%s\n", length($.name), $.name); }
E { printf("edge %d %d\n", number[$.tail], number[$.head]); }
]]

---@type Recognise
function dot.recognise(source)
  return START:match(grammar.text_of(source):lower())
end

---@param source Input
---@param content string
---@return People without their edges
---@return string edges as they were listed
local function run_graphviz(source, content)
  local status, listing, complaint = native.run_program({ "gvpr", LISTER }, content)
  status = status or errors.failed("DOT is read by Graphviz (the Debian package graphviz): gvpr: %s", listing)
  -- It exits with 0 after an error, and its warnings mean a changed graph, so any word from it is a fault.
  local is_faulty = status ~= 0 or complaint ~= "" or listing == ""
  source:refuse_if(is_faulty, nil, "this is not valid DOT: %s", escape.brief(complaint:match("[^\n]+") or "empty", 160))
  local names, directed, at = {}, listing:match("^graph (%d)\n()")
  while listing:find("^node ", at) do
    local length, start = listing:match("^node (%d+)\n()", at)
    names[#names + 1], at = listing:sub(start, start + length - 1), start + length + 1
  end
  local people = people_module.new(source, #names)
  people.names, people.is_directed = names, directed ~= "0"
  return people, listing:sub(at)
end

--- Graphviz builds every edge of {a b} -- {c d} before it says a word. So it first gets the text without edges,
--- to count the people, and the edges between groups are counted here. Newer versions stop after the first graph.
---@type Read
function dot.read(source)
  grammar.check_brackets(source, grammar.text_of(source), WORD)
  local content = SPACED:match(grammar.text_of(source))
  local skeleton, products = SKELETON:match(content), 0
  source:refuse_if(skeleton:find("^w*%b{}."), nil, "there is more than one graph, or text after its last brace")
  local n = #content > SMALL and #run_graphviz(source, UNLINKED:match(content)).names or 0
  for start in skeleton:gmatch("(){") do
    local left, right = skeleton:match("^(%b{})%-w*(%b{})", start)
    products = products + (left and math.min(#left - 2, n) * math.min(#right - 2, n) or 0)
  end
  if products > MAX_PRODUCTS then
    errors.over_limit("%sthe edges between groups are over the limit of %d", source:message(), MAX_PRODUCTS)
  end
  local people, edges = run_graphviz(source, content)
  for tail, head in edges:gmatch("edge (%d+) (%d+)") do
    people:join(nil, tonumber(tail), tonumber(head))
  end
  return people:network(), "DOT"
end

return dot
