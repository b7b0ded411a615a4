-- Each format by its own rules, and refusals whose advice is safe to follow.
local lu = require "luaunit"
local samples = require "read.samples"
local support = require "support"

local suite = {}

local TRIANGLE, PAW, FOUR, HOUSE = "3/4", "11/12", "26/27", "41/48"
local LISTS_3, LISTS_4 = "1: 2 3\n2: 1 3\n3: 1 2\n", "1: 2 3 4\n2: 1 3 4\n3: 1 2 4\n4: 1 2 3\n"
local MATRIX_3, MATRIX_4 = "0 1 1\n1 0 1\n1 1 0\n", "0 1 1 1\n1 0 1 1\n1 1 0 1\n1 1 1 0\n"
-- Each is a path of three people, with room for more.
local GML =
  "graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] edge [ source 1 target 2 ] edge [ source 2 target 3 ] %s ]"
local GRAPHML = '<graphml><graph><node id="1"/><node id="2"/><node id="3"/>'
  .. '<edge source="1" target="2"/><edge source="2" target="3"/>%s</graph></graphml>'
local GML_EDGE, GRAPHML_EDGE = "edge [ source 3 target 1 ]", '<edge source="3" target="1"/>'

local function assert_values(cases, flags)
  for _, case in ipairs(cases) do
    lu.assertEquals(support.fraction("graph - " .. (flags or ""), case[1]), table.concat(case, "\n", 2), case[1])
  end
end

local function assert_refusals(cases, flags)
  for _, case in ipairs(cases) do
    local succeeded, problem = samples.read(case[1], flags)
    lu.assertFalse(succeeded, case[1])
    lu.assertEquals(problem.code, case.code or 2, tostring(problem))
    lu.assertStrContains(problem.message, case[2])
  end
end

function suite.test_a_format_is_found_wherever_its_marks_stand()
  assert_values {
    { 'Creator "me" Version 2 ' .. GML:format(GML_EDGE), TRIANGLE },
    { ("// terms\n"):rep(5000) .. "graph G { a -- b -- c -- a }", TRIANGLE },
    { "/*\n" .. ("a few terms\n"):rep(5000) .. "*/ strict\ndigraph\n{ a -> b -> c -> a }", TRIANGLE },
    { "```xml\n" .. GRAPHML:format(GRAPHML_EDGE) .. "\n```\n", TRIANGLE },
    { "graph theory\ntheory node\nnode graph\n", TRIANGLE },
    { "Cx,paw\nC~,four\n", PAW, FOUR },
  }
end

function suite.test_each_format_as_its_writers_begin_it()
  local gml, graphml = GML:format(GML_EDGE), GRAPHML:format(GRAPHML_EDGE)
  for _, content in ipairs {
    'Creator "igraph version 0.10.2 Mon Jan  1 12:00:00 2024"\nVersion 1\n' .. gml:gsub(" %[ ", "\n[\n"),
    'Creator\t"yFiles"\nVersion\t"2.18"\n' .. gml:gsub(" %[ ", "\n[\n\thierarchic\t1\n", 1),
    'Creator "JGraphT GML Exporter"\nVersion 1\n' .. gml,
    'graph [\n  Creator "Gephi"\n  directed 0\n' .. gml:sub(8),
    '<?xml version="1.0" encoding="UTF-8" standalone="no"?>\n<!-- Created by igraph -->\n' .. graphml,
    "<?xml version='1.0' encoding='utf-8'?>\n" .. graphml,
    "/* Created by igraph 0.10.2 */\ngraph {\n  0;\n  1 -- 0;\n  2 -- 1;\n  2 -- 0;\n}\n",
    'strict graph "" {\n\tgraph [bb="0,0,1,1"];\n\tnode [label="\\N"];\n\ta -- b -- c -- a;\n}\n',
    "%%MatrixMarket matrix coordinate integer symmetric\n%\n3 3 3\n2 1 1\n3 1 1\n3 2 1\n",
    "c FILE: three.col\nc\np edge 3 3\ne 1 2\ne 2 3\ne 1 3\n",
    "# Undirected graph: three.txt\n# Nodes: 3 Edges: 3\n# FromNodeId\tToNodeId\n0\t1\n0\t2\n1\t2\n",
    "#write.py\n# GMT Mon Jan  1 12:00:00 2024\n# \n0 1 2\n1 2\n2\n",
    "% three\n3 3\n2 3\n1 3\n1 2\n",
    ">>sparse6<<:BcN\n",
    ":BcN~~\n",
    ":CcN\n", -- JGraphT's padding after a triangle and a person alone
  } do
    assert_values({ { content, TRIANGLE } }, content:find("^%% three") and "--input metis")
  end
  assert_refusals { { ":BcN~?\n", "past its last vertex" }, { ":CcI\n", "loop" } }
end

function suite.test_what_is_no_table_is_not_read_as_edges()
  assert_refusals {
    { "graph6,name\nBw,triangle\n", "column 1 looks like graph6" },
    { "name,code\npaw,Cx\ntriangle,Bw\n", "column 2 looks like graph6" },
    { "id,n,m,code\n1,4,4,Cx\n2,4,6,C~\n", "column 4 looks like graph6" },
    { "Bw 2\nDhc 2\nDl 2\n", "column 1 looks like graph6" },
    { "My friends\ngraph {\na -- b\n}\n", "line 2: this looks like DOT" },
    { 'Creator "me"\n', "looks like GML" },
    { "a title\n*Edges\n1 2\n", "line 2: this looks like Pajek" },
    { "<gexf><graph/></gexf>", "XML, but not GraphML" },
    { "these words are only some prose\nand here come a few more\n", "no format that is read" },
    { "Ivy and friends\nIvy Jon\nJon Kit\nKit Ivy\n", "line 1: 'Ivy and friends' is in no format" },
    { "name,city,age\nIvy,Rome,30\nJon,Oslo,40\n", "no format that is read" },
    { "1-2 2-3 3-1\n", "two kinds of separator" },
    { "1: 2 0.5 3 0.25\n2: 1 0.5\n3: 1 0.25\n", "'0.5' has no list" },
    { "p cnf 3 2\n1 2\n2 3\n", "of a graph" },
  }
end

function suite.test_each_reader_has_its_own_comments()
  assert_values {
    { "graph { a -- b /*\n# */ b -- c -- a }", TRIANGLE },
    { 'graph { a -- b [label="x\n# "]\nb -- c -- a }', TRIANGLE },
    { 'graph { a -- b -- c; c --\n""\n"" -- b }', PAW },
    { "graph {\u{a0}a\u{a0}-- b -- c -- a }", TRIANGLE },
    { GML:format('note "x\n# " ' .. GML_EDGE), TRIANGLE },
    { GML:format("# " .. GML_EDGE .. "\n"), "1" },
    { GRAPHML:format("<!--\n# -->" .. GRAPHML_EDGE), TRIANGLE },
    { 'a,b,"x\nc,d\n# y"\nb,c,z\nc,a,z\n', TRIANGLE },
  }
  assert_refusals { { 'a,"b\nb,c\nc,a"\n', "a stray quote" }, { 'a,b,"x\nb,c,"y\nc,a,z\n', "line 1: a quote" } }
end

function suite.test_an_empty_line_parts_two_graphs_but_not_one()
  assert_values {
    { LISTS_3 .. "\n" .. LISTS_3 .. "# the next\n" .. LISTS_4, TRIANGLE, TRIANGLE, FOUR },
    { "1:\n\n1: 2\n2: 1\n\n" .. LISTS_3, "1", "1", TRIANGLE },
    { (LISTS_4 .. "\n" .. LISTS_3):gsub(":", ""), FOUR, TRIANGLE },
    { "0\n\n0 1\n1 0\n\n" .. MATRIX_3 .. "\n0 1\n1 0\n\n0\n", "1", "1", TRIANGLE, "1", "1" },
    { (MATRIX_4 .. "\n" .. MATRIX_3):gsub("\n", "\n\n"), FOUR, TRIANGLE },
    { LISTS_4:gsub("\n", "\n\n"), FOUR },
    { MATRIX_4:gsub("\n", "\n\n"), FOUR },
    { "1 2\n2 3\n\n1 3\n3 4\n", PAW },
  }
  assert_refusals { { LISTS_3 .. LISTS_4, "line 4: '1' has a second list" }, { MATRIX_3 .. "\n0 1 1\n", "no square" } }
  local both = support.json("graph -", MATRIX_3 .. "\n" .. MATRIX_4)
  lu.assertEquals({ both[1].graph, both[2].graph, both[2].edges }, { "standard input#1", "standard input#2", 6 })
  support.refuses("simulate --graph -", 2, "holds 2 graphs", LISTS_3 .. "\n" .. LISTS_4)
end

function suite.test_konect()
  for _, flags in ipairs { "", "--input edges", "--columns 1,2" } do
    local found = support.json("graph - " .. flags, "% bip posweighted\n% 4 3 4\n1 2 5\n2 3 1\n3 1 2\n1 1 2\n")
    lu.assertEquals({ found.value, found.vertices, found.edges }, { "1", 7, 4 })
  end
  assert_values {
    { "% asym positive\n1 2 3 1\n2 3 1 2\n3 1 2 3\n", TRIANGLE },
    { "% sym is short\n1 2\n2 3\n3 1\n", TRIANGLE },
  }
  assert_refusals {
    { "% sym dynamic\n1 2 +1 5\n1 2 -1 6\n", "line 3: this removes an edge" },
    { "% sym unweighted\n% 3 3 3\n1 2\n2 3\n", "line 2: the edge count is 3" },
    { "% sym unweighted\n1 2\n% bip unweighted\n1 2\n", "more than one graph" },
  }
end

function suite.test_gml_and_graphml()
  assert_values {
    { GML:format('Source "x" edge [ Source "y" source 03 target 1 id "e" type [ id 1 ] ]'), TRIANGLE },
    { GML:format("Edge [ Source 3 Target 1 ]"), TRIANGLE },
    { GRAPHML:format('<g:edge xmlns:g="http://graphml.graphdrawing.org/xmlns" source="3" target="1"/>'), TRIANGLE },
    { GRAPHML:format("<data>" .. GRAPHML_EDGE .. "</data>"), "1" },
    { "<!DOCTYPE graphml [<!ENTITY e '" .. GRAPHML_EDGE .. "'>]>" .. GRAPHML:format("&e;"), TRIANGLE },
    { '<?xml version="1.0" encoding="ISO-8859-1"?>' .. GRAPHML:format('<node id="\xe9"/>' .. GRAPHML_EDGE), TRIANGLE },
  }
  local other = support.file(".xml", GRAPHML_EDGE)
  assert_refusals {
    { GML:format("node [ id 4 graph [ node [ id 5 ] ] ]"), "nested graphs" },
    { GML:format("edge [ source 1 target 9 ]"), "'9', which is no node" },
    { GML:format("edge [ source 1 target 2 target 3 ]"), "unexpected 'target 3" },
    { GML:format("edge [ source 1 ]"), "no target" },
    { GML:format("node [ id 1 ]"), "that of another" },
    { GML:format(""):rep(2), "more than one graph" },
    { GRAPHML:format('<node id="4"><graph/></node>'), "nested graphs" },
    { GRAPHML:format("<hyperedge/>"), "hyperedges" },
    { GRAPHML:format('<x:edge xmlns:x="urn:x" source="3" target="1"/>'), "namespace" },
    { ('<!DOCTYPE graphml [<!ENTITY e SYSTEM "%s">]>'):format(other) .. GRAPHML:format("&e;"), "external entity" },
    { ('<!DOCTYPE graphml SYSTEM "%s">'):format(other) .. GRAPHML:format("&e;"), "external entity" },
  }
end

function suite.test_nodes_keep_the_names_and_numbers_that_stored_runs_have()
  local function names_in(content)
    return select(2, samples.read(content))[1].names
  end
  local labelled = 'node [ id 1 label "Zo&#235;" ] node [ id 2 label "&#xe9;&amp;&x;" ] node [ id 3 label "c" ]'
  lu.assertEquals(names_in("graph [ " .. labelled .. " edge [ source 1 target 3 ] ]"), { "Zoë", "c", "é&&x;" })
  lu.assertEquals(
    names_in(GRAPHML:gsub('source="1" target="2"', 'source="3" target="1"'):format("")),
    { "2", "3", "1" }
  )
end

function suite.test_the_limit_on_nesting()
  for _, nested in ipairs {
    { GML, "a [ ", "] ", 1 },
    { GRAPHML, "<a>", "</a>", 2 },
    { "graph { 1 -- 2 -- 3 %s }", "{", "}", 1 },
    { "[(1, 2), (2, 3, {'a': %s})]", "[", "]", 3 },
  } do
    local whole, open, close, outer = table.unpack(nested)
    local function at_depth(depth)
      return whole:format(open:rep(depth - outer) .. close:rep(depth - outer))
    end
    assert_values { { at_depth(100), "1" } }
    assert_refusals { { at_depth(101), "limit of 100", code = 3 }, { at_depth(100000), "limit of 100", code = 3 } }
  end
end

function suite.test_packed_files()
  local whole = support.gzipped("1 2\n2 3\n1 3\n")
  assert_values { { whole, TRIANGLE }, { whole .. support.gzipped("3 4\n") .. "\0\0", PAW } }
  assert_refusals {
    { whole:sub(1, -9) .. ("x"):rep(8), "damaged" },
    { support.gzipped(whole), "gzip twice" },
    { "\xfd7zXZ\0\0\4", "xz -dc" },
    { "BZh91AY&SY\1", "bzip2 -dc" },
    { "\x28\xb5\x2f\xfd\4", "zstd -dc" },
  }
  local result = support.shell([[head -c 70M /dev/zero | tr '\0' a | gzip -1 | "$0" graph -]])
  lu.assertStrContains(result.err, "over the limit of 64 MiB")
end

function suite.test_ties_weights_and_arcs()
  assert_values {
    { "1: 4 (3 2)\n2: (1 3) (4)\n3: [1 2 4]\n4: 3 = 2 1\n", FOUR },
    { "Ann Lee: (Bo, Kit)\nBo: Kit, Ann Lee\nKit: {Ann Lee, Bo}\n", TRIANGLE },
    { "a (b c)\nb a c\nc (a b)\n", TRIANGLE },
    { "p edge 3 3\nn 1 4\ne 1 2 7\ne 2 3 0.5\ne 1 3 2\n", TRIANGLE },
    { "p sp 3 4\na 1 2 7\na 2 1 7\na 2 3 1\na 3 1 1\n", TRIANGLE },
    { "%%MatrixMarket matrix array unsigned-integer symmetric\n3 3\n0\n1\n2\n0\n1\n0\n", TRIANGLE },
    { "6 6\n2 4 6\n1 3 6\n2 4\n1 3\n\n1 2\n", HOUSE },
  }
  assert_refusals(
    { { "3 2\n2\n1 3\n1\n", "does not list" }, { "3 3\n2\n1 3\n2\n", "edge count" } },
    { input = "metis" }
  )
end

function suite.test_the_first_advice_gives_the_right_value()
  for _, case in ipairs {
    { "1 1 1\n1 1 1\n1 1 1\n", TRIANGLE },
    { "1 1 1\n0 1 1\n0 0 1\n", TRIANGLE },
    { "2 1 3\n1 4 7\n3 7 9\n", TRIANGLE },
    { ",1,2,3\n1,5,1,2\n2,1,5,3\n3,2,3,5\n", TRIANGLE },
    { "%%MatrixMarket matrix coordinate real symmetric\n3 3 4\n1 1 -2\n2 1 1\n3 1 1\n3 2 1\n", TRIANGLE },
    { "1 2\n2 2\n2 3\n3 1\n", TRIANGLE },
    { "p tw 3 4\n1 2\n2 2\n2 3\n3 1\n", TRIANGLE },
    { "graph { a -- a -- b -- c -- a }", TRIANGLE },
    { GML:format(GML_EDGE .. " edge [ source 1 target 1 ]"), TRIANGLE },
    { "6 6\n2 6\n1 3\n2 4\n3 5\n4 6\n1 5\n", "1" }, -- as edges, two triangles
    { "Bw triangle\nCx paw\n", TRIANGLE, PAW },
  } do
    local advice = support.roomgen("graph -", case[1]).err:match("%-%-%l+ %l+[^;,]*"):gmatch("%-%-%l+ %w+")
    assert_values({ case }, advice() .. " " .. (advice() or ""))
  end
end

return suite
