-- A graph file is read as the graph that it holds, or refused.
local errors = require "roomgen.base.errors"
local list = require "roomgen.base.list"
local lu = require "luaunit"
local random = require "roomgen.base.random"
local samples = require "read.samples"
local support = require "support"
local writers = require "read.writers"

local suite = {}

local pairs_of, random_network = samples.pairs_of, samples.random_network
local ROUNDS = tonumber(os.getenv("ROOMGEN_TEST_ROUNDS") or 80) -- of damage to each file
local TAIL = "5/6" -- a triangle with a tail of two edges

function suite.test_every_format_reads_back()
  local draw = random.new(14)
  for _, name in ipairs(list.sorted_keys(writers)) do
    for _ = 1, (name:find("^g[rm][al]") or name:find("6$") or name:find("strict")) and 6 or 40 do
      local network = random_network(draw, writers[name].names)
      local content = writers[name].write(network)
      local succeeded, found = samples.read(content)
      lu.assertTrue(succeeded, tostring(found) .. "\n" .. content)
      lu.assertEquals(list.map(found, pairs_of), { pairs_of(network) }, content)
    end
  end
end

function suite.test_a_damaged_file_is_read_or_refused()
  local draw, refused = random.new(41), 0
  local splinters = {
    "",
    "",
    "\n",
    " ",
    ",",
    ";",
    "\t",
    '"',
    "'",
    ":",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    "#",
    "0",
    "-",
    "\\",
    "\xff",
    "9e99",
  }
  for _, name in ipairs(list.sorted_keys(writers)) do
    local whole = writers[name].write(random_network(draw, writers[name].names))
    for _ = 1, (name:find("^g[rm][al]") or name:find("strict")) and 10 or ROUNDS do
      local content = whole
      for _ = 1, draw(3) do
        local at = draw(#content + 1)
        local rest = draw(12) == 1 and "" or content:sub(at + draw(4) - 1)
        content = content:sub(1, at - 1) .. splinters[draw(#splinters)] .. rest
      end
      local succeeded, problem = samples.read(content)
      lu.assertTrue(succeeded or errors.is_error(problem) and problem.code > 1, tostring(problem) .. "\n" .. content)
      refused = refused + (succeeded and 0 or 1)
    end
  end
  lu.assertTrue(refused > 500)
end

function suite.test_more_layouts()
  for _, content in ipairs {
    "1 2 2\n2 3 7\n1 3 1\n3 4 1\n4 5 3\n",
    "0,Ivy,Jon\n1,Jon,Kit\n2,Ivy,Kit\n3,Kit,Lou\n4,Lou,Max\n",
    "0,1\nIvy,Jon\nJon,Kit\nIvy,Kit\nKit,Lou\nLou,Max\n",
    "Student,Roommate\nIvy,Jon\nJon,Kit\nIvy,Kit\nKit,Lou\nLou,Max\n",
    "id,friend,note\n1,2,x\n2,3,y\n1,3,x\n3,4,x\n4,5,z\n",
    "person,friend,start,end\n1,2,7,8\n2,3,8,9\n1,3,7,9\n3,4,7,8\n4,5,7,8\n",
    "wann,wer,wen\n3,a,b\n1,b,c\n2,a,c\n2,c,d\n1,d,e\n",
    "a,Room #1\nRoom #1,c\na,c\nc,Room #2\nRoom #2,e\n",
    "1-2\n2-3\n1-3\n3-4\n4-5\n",
    "# adjlist\n1 2 3\n2 3\n3 4\n4 5\n5\n",
    'name,friends\na,"b, c"\nb,"c, a"\nc,"a, b, d"\nd,"c, e"\ne,d\n',
    ",agent,pref1,pref2,pref3\n0,1,2,3.0,\n1,2,1,3.0,\n2,3,1,2.0,4.0\n3,4,3,5.0,\n4,5,4,,\n",
    "agent,first,second,third\na,b,c\nb,c,a\nc,d,a,b\nd,e,c\ne,d\n",
    "a: b > c\nb: c > a\nc: d > a > b\nd: e > c\ne: d\n",
    "0 1 1 0 0\n0 0 1 0 0\n0 0 0 1 0\n0 0 0 0 1\n0 0 0 0 0\n",
    "     [,1] [,2]\n[1,]    1    2\n[2,]    2    3\n[3,]    1    3\n[4,]    3    4\n[5,]    4    5\n",
    ",e,a,b,c,d\na,0,0,1,1,0\nb,0,1,0,1,0\nc,0,1,1,0,1\nd,1,0,0,1,0\ne,0,0,0,0,1\n",
    "graph { 1 -- {2 3}; 2 -- 3 -- 4 -- 5 }",
  } do
    local found = support.json("graph -", content)
    lu.assertEquals({ found.value, found.vertices, found.edges }, { TAIL, 5, 5 }, content)
  end
  lu.assertEquals(support.fraction("graph -", "Bw 2\nDhc 2\n:DaY_~\n"), "3/4\n15/16\n15/16")
  local ring = support.shell("nauty-genspecialg -qg -c33").out
  lu.assertEquals(#support.json("graph -", "```\nBw\n```" .. ring:sub(4) .. "```\n"), 2)
end

function suite.test_what_fits_two_readings_names_the_flag()
  local edges = "1 2\n2 3\n1 3\n3 4\n4 5\n"
  for _, case in ipairs {
    { "7 5\n" .. edges, "--header yes" },
    { "5 5\n" .. edges, "--header yes" },
    { "n 5\n" .. edges, "--header yes" },
    { "6\n" .. edges, "graph6, sparse6, gr" },
    { "1 a\n2 b\n3 c\n4 d\n5 e\n#\n" .. edges, "list of the people" },
    { "id name\n1 a\n2 b\nsource target\n1 2\n", "second table" },
    { "Lhs_x,Rhs_x\nIvy,Jon\nJon,Kit\nIvy,Kit\n", "--header yes" },
    { "0 1 2\n1 2 3\n2 1 3\n3 4 5\n", "--columns" },
    { "k,l,m\n1,2,3\n2,3,1\n1,3,4\n", "--columns" },
    { "1 2 3\n0 2 3\n0 1 3\n0 1 2\n", "owners are left out" },
    { "1,2\t0.5\n2,3\t0.25\n1,3\t0.75\n", "two kinds of separator" },
    { "a,b\nb,c\n#d,a\n", "may be a comment" },
    { "a: b c\nb: a c\nc: a\n", "'b' lists 'c', but 'c' does not list 'b'; say with --one-sided" },
    { "0 1 1\n1 0 1\n1 0 0\n", "'2' lists '3', but" },
    { ",a,b,c\nz,0,1,1\nb,1,0,1\nc,1,1,0\n", "looks like a matrix" },
    { "agent,first,second\na,b,c\nb,c,d\nc,a,b\n", "--columns" },
    { ",source,target\n0,1,\n1,2,\n", "expected the two ends" },
    { '"(1"," 2)"\n"(2"," 3)"\n', "two kinds of separator" },
    { "a: b, c\nb, a\nc: a, b\n", "expected a name and a colon" },
    { "1 1 0\n1 0 1\n0 1 0\n", "loop" },
    { "[[1 2]\n ...\n [4 5]]\n", "unexpected '...'" },
    { "(1, 2) (1, 3)\n(1, 3) (2, 3)\n", "two edges, or two names" },
    { "Bw triangle\nDhc ring\n", "--input graph6" },
    { "*Vertices 3\n1 a\n", "Pajek" },
    { "graph { a -- b } graph { c -- d }", "more than one graph" },
    { "graph { a -- b -- c } -- a }", "text after its last brace" },
    { "graph { a -- }", "not valid DOT" },
    { "graph { 1a -- b }", "not valid DOT" },
    { "%%MatrixMarket matrix coordinate pattern symmetric\n3 3 3\n2 1\n", "3 entries" },
    { "%%MatrixMarket matrix array integer symmetric\n3 3\n0\n1\n-1\n0\n1\n0\n", "line 5: the entry -1 is negative" },
    { "%%MatrixMarket matrix coordinate real symmetric\n3 3 1\n2 1 -0.5\n", "line 3: the entry -0.5 is negative" },
    { "0,1,-1\n1,0,1\n-1,1,0\n", "line 1: the entry -1 is negative" },
  } do
    support.refuses("graph -", 2, case[2], case[1])
  end
end

function suite.test_the_flags_settle_it()
  local table_of_three = "k,l,m\n9,1,2\n8,2,3\n1,1,3\n"
  lu.assertEquals(support.fraction("graph - --columns l,m", table_of_three), "3/4")
  lu.assertEquals(support.fraction("graph - --columns 2,3", table_of_three), "3/4")
  support.refuses("graph - --columns l,z", 2, "no column is headed 'z'", table_of_three)
  support.refuses("graph - --columns 2", 2, "two headings", table_of_three)
  lu.assertEquals(support.fraction("graph - --one-sided keep", "a: b c\nb: a c\nc: a\n"), "3/4")
  lu.assertEquals(support.fraction("graph - --one-sided drop", "a: b c\nb: a c\nc: a\n"), "1")
  lu.assertEquals(support.fraction("graph - --input lists", "1 2 3\n2 3\n"), "3/4")
  lu.assertEquals(support.json("graph - --input matrix", "0 1\n1 0\n").edges, 1)
end

function suite.test_a_guess_is_said_aloud()
  lu.assertEquals(
    support.roomgen("graph -", "from,to\na,b\nb,c\n").err,
    "roomgen: standard input: read as a list of edges (commas; columns 'from' and 'to'): 3 people, 2 pairs\n"
  )
  lu.assertEquals(support.roomgen("graph - --input edges", "a,b\nb,c\n").err, "")
  lu.assertEquals(support.roomgen("graph -", "Bw\n:DaY_~\n").err, "")
  lu.assertStrContains(support.roomgen("graph -", "a b\nc d\n").err, "falls apart into single pairs")
  lu.assertStrContains(support.roomgen("graph -", "a b {}\nb c {}\n").err, "is ignored")
  lu.assertStrContains(support.roomgen("graph -", "a: b\nb: a\n").err, "order is ignored")
  lu.assertStrContains(support.roomgen("graph -", "0,1\n1,2\n").err, "if it is a header")
end

function suite.test_a_file_that_arrives_in_pieces()
  local wide = support.file("", support.utf16("😀,b\r\nb,c\r\nc,😀\r\nc,c\r\n", "<I2"))
  local result =
    support.shell('for i in $(seq 0 49); do dd if="$1" bs=1 skip=$i count=1 status=none; done | "$0" graph -', wide)
  lu.assertStrContains(result.err, "line 4: 'c' has a loop")
end

function suite.test_permutations_and_types_from_other_systems()
  local expected = support.published_integral("2^1,3^1")
  for _, written in ipairs {
    "Cycles[{{1,2},{3,4,5}}]",
    "[(1, 2), (3, 4, 5)]",
    "[['1', '2'], ['3', '4', '5']]",
    "(1,2)(3,4,5)",
  } do
    lu.assertEquals(support.fraction { "integral", "--family", "complete:5", "--permutation", written }, expected)
  end
  support.refuses({ "integral", "--family", "complete:5", "--permutation", "[2, 1, 4, 5, 3]" }, 2, "cannot read")
  support.refuses({ "integral", "[ 2,, 1 ]" }, 2, "write 2^2,4^1")
  support.refuses({ "integral", "[ 2,, 1 ]" }, 2, "write 2,1")
  support.refuses({ "integral", "[ , 1 ]" }, 2, "write 3^1")
end

return suite
