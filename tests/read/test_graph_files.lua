-- Graph files as people save them, and names that must stay text.
local list = require "roomgen.base.list"
local lu = require "luaunit"
local support = require "support"

local suite = {}

local HOUSE = "41/48"

local function assert_house(content, ...)
  local found = support.json({ "graph", support.file("", content), ... })
  lu.assertEquals({ found.value, found.vertices, found.edges }, { HOUSE, 5, 6 }, content)
end

function suite.test_encodings()
  local samples = {
    "1 2\n2 3\n3 4\n4 1\n1 5\n2 5\n",
    "source,target\nZoë,Bo Li\nBo Li,😀\n😀,d\nd,Zoë\nZoë,e\nBo Li,e\n",
    "c a house\np tw 5 6\n1 2\n2 3\nc the rest\n3 4\n4 1\n1 5\n2 5\n",
    "Dlo\n",
  }
  for _, sample in ipairs(samples) do
    list.map(support.encodings(sample), assert_house)
  end
end

function suite.test_layouts()
  list.map({
    "0\t1\n1\t2\n2\t3\n3\t0\n0\t4\n1\t4\n",
    "sep=;\nvon;nach\n1;2\n2;3\n3;4\n4;1\n1;5\n2;5\n;\n",
    '"From","To","Weight"\n"a, b","b",1\nb,c,2.5\nc,d,\nd,"a, b",1\n"a, b",e,1\nb,e,1\n',
    "a b\nb a\nb c\nb c # again\nc d\nd a\n% note\na e\nb e\n",
    "a , b,\n b,c\nc ,d\nd,\ta\na,e\nb,e\n",
    "a -- b\nb -- c\nc -- d\nd -- a\na -- e\nb -- e\n",
    "p tw 5 6\n1 2\n2 1\n2 3\n3 4\n4 1\n1 5\n2 5\n",
    "p edge 5 6\ne 1 2\ne 2 3\ne 3 4\ne 4 1\ne 1 5\ne 2 5\n",
    ">>graph6<<Dlo\n",
    "a,b\nb;c\nc\td\nd a\na,e\nb,e\n",
    "a;x,b\nb,c\nc,d\nd,a;x\na;x,e\nb,e\n",
    "c p\np q\nq r\nr c\nc s\np s\n",
  }, assert_house)
  assert_house("5 6\n1 2\n2 3\n3 4\n4 1\n1 5\n2 5\n", "--header", "yes")
  assert_house("Dlo\n", "--input", "graph6")
end

function suite.test_faults_name_their_line()
  local cases = {
    { "a b\n\nb b\n", "line 3: 'b' has a loop" },
    { "a b\nc\n", "line 2: expected the two ends" },
    { "a,b\n,c\n", "line 2: expected the two ends" },
    { 'a,b\n"c,d\n', "line 2: a quote" },
    { "a,b\nb,Zo\xeb\n", "line 2: the name 'Zo\\xeb'" },
    { "1 2\n2 3\n01 3\n5 6\n", "line 3: '1' and '01'" },
    { "5 6\n1 2\n2 3\n3 4\n4 1\n1 5\n2 5\n", "line 1: '5 6' may be an edge" },
    { "1,2\n2,3\n1.0E+00,3\n", "line 3: '1' and '1.0E+00'" },
    { "1,2\n2,3\n3,NaN\n", "line 3: 'NaN' looks like a missing value" },
    { "a,b\n#REF!,b\n", "line 2: '#REF!' looks like a missing value" },
    { "Our friends\na,b\nb,c\n", "line 1: 'Our friends' may be an edge or a title" },
    { "p tw 3 2\n1 2\n2 4\n", "line 3: vertex 4" },
    { "p tw 3 2\n1 2\n0 1\n", "line 3: vertex 0" },
    { "p tw 3 3\n1 2\n2 3\n", "line 1: the edge count is 3" },
    { "p tw 3 1\n2 2\n", "line 2: vertex 2 has a loop" },
    { "Dlo\nDl\n", "line 2: 'Dl' is not graph6" },
    { "&DI?AO?\n", "line 1: this is digraph6" },
    { "source,target\n", "line 1: there are no edges" },
    { "\n# nothing\n", "holds no graph" },
    { "PK\3\4\0\0\0", "not a text file" },
  }
  for _, case in ipairs(cases) do
    support.refuses("graph -", 2, case[2], case[1])
  end
  support.refuses("graph -", 3, "limit", "p tw 99999999999999999999 0\n")
  support.refuses("graph no-such.csv", 2, "No such file")
  support.refuses("graph - --input gr", 2, "line 1", "1 2\n")
  support.refuses("simulate --graph -", 2, "holds 2 graphs", "Dlo\nDlo\n")
  for _, name in ipairs({ "ring:2", "ring", "grid:3", "grid:0x4", "sphere:3x3", "ring:5:0" }) do
    support.refuses({ "graph", "--family", name }, 2, name == "ring:2" and "at least 3" or name)
  end
end

function suite.test_lookalike_names_are_remarked_on()
  for _, name in ipairs({ "zoë", "Zoe\u{308}", "Ｚoë" }) do
    local result = support.roomgen("graph - --format fraction", "Zoë,b\nb,c\nc," .. name)
    lu.assertEquals(result.out, "1\n")
    lu.assertStrContains(result.err, ("'Zoë' and '%s' count as two vertices"):format(name))
  end
end

function suite.test_a_stream_has_a_result_a_line()
  local result = support.shell('nauty-geng -qc 6 | "$0" graph -')
  lu.assertEquals({ result.status, #support.lines(result.out) }, { 0, 112 })
  lu.assertStrContains(result.out, "p(E~~w) = " .. support.published_p(6))
  lu.assertEquals(support.lines(support.output("graph - --format csv", "@\nBw\n"))[2]:sub(1, 3), "'@,")
end

function suite.test_a_stream_is_printed_as_it_comes()
  for _, format in ipairs({ "text", "fraction", "json", "csv", "latex" }) do
    -- The writer goes on only once the first result is there.
    local script = [[
      { printf 'Bw\nBw\n'; for _ in {1..600}; do grep -qs '3.*4' "$2" && echo Dlo && break; sleep 0.05; done; } |
        "$0" graph - --format "$1" > "$2" && grep -c '41.*48' "$2"
    ]]
    lu.assertEquals(support.shell(script, format, support.path()).out, "1\n", format)
  end
end

function suite.test_refusals_stay_short()
  local long = ("é"):rep(5000)
  for _, case in ipairs({
    { { "graph", "-" }, long .. " " .. long },
    { { "graph", "-", "--method", "frontier" }, support.succeed({ "nauty-genrang", "-qg", "-S1", "-P2", "300", "1" }) },
    { { "graph", long } },
    { { "prob", "4", "--" .. long } },
    { { "plan", "--family", "ring:900", "--order", "1,2" } },
  }) do
    local result = support.roomgen(case[1], case[2])
    lu.assertTrue(result.status > 1 and #result.err < 1000 and utf8.len(result.err) ~= nil, result.err:sub(1, 200))
  end
end

function suite.test_names_stay_text()
  local names = { "*/", "=1+1", "/*", "a??/", "b\\", 'say "hi"', "$x_{é}%&#", "`id`'", "@steps@", "(\u{202e})" }
  local quoted = list.map(names, function(name)
    return '"' .. name:gsub('"', '""') .. '"'
  end)
  local lines, cycles = {}, {}
  for index, name in ipairs(quoted) do
    lines[index] = name .. "," .. quoted[index % #quoted + 1] .. "\n"
    cycles[#cycles + 1] = index % 2 == 1 and ("(%s %s)"):format(name, quoted[index + 1]) or nil
  end
  local folder = support.path("*")
  support.succeed({ "mkdir", folder })
  local subject =
    { "--graph", support.write(folder .. "/*.csv", table.concat(lines)), "--permutation", table.concat(cycles) }
  local function output(...)
    return support.output(list.join({ ... }, subject))
  end
  local value = "243/1024"
  lu.assertEquals(support.fraction(list.join({ "integral" }, subject)), value)
  lu.assertEquals(support.run_source(output("export")), value)
  lu.assertEquals(support.run_source(output("export", "--style", "textbook"), "tcc -run a.c"), value)
  lu.assertEquals(support.run_source(output("export", "--style", "gp"), "gp -q -f a.c < /dev/null"), value)
  support.assert_latex(output("plan", "--format", "latex"))
  support.assert_latex(output("integral", "--format", "latex"))
  lu.assertStrContains(support.succeed({ "dot", "-Tsvg" }, output("plan", "--format", "dot")), ">=1+1<")
  lu.assertStrContains(output("plan", "--format", "csv"), "\n'=1+1,")
  lu.assertNil(output("plan", "--format", "csv"):find('[\n,]"?[=@]'))
  local picture, saved = support.path(".svg"), support.path()
  output("orders", "--plot", picture)
  support.assert_svg(picture)
  lu.assertEquals(support.json(list.join({ "plan", "--order", "natural", "--save", saved }, subject)).order, names)
  lu.assertEquals(support.json(list.join({ "plan", "--order", saved }, subject)).order, names)
end

return suite
