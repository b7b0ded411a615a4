-- Standalone sources of path programs.
local list = require "roomgen.base.list"
local lu = require "luaunit"
local random_program = require "random_program"
local roomgen = require "roomgen"
local support = require "support"

local suite = {}

local RECIPES = { textbook = false, kernel = false, gp = "gp -q -f a.c < /dev/null" }

function suite.test_each_style_gives_the_value()
  for subject, command in pairs({
    ["1,2,3,5"] = "integral 1,2,3,5 --method elimination",
    ["1,1,2"] = "integral 1,1,2",
    ["--prob 8 --odd-cycles 3,3"] = "prob 8 --odd-cycles 3,3",
  }) do
    for style, recipe in pairs(RECIPES) do
      local source = support.output(("export %s --method paths --style %s"):format(subject, style))
      lu.assertEquals(support.run_source(source, recipe), support.fraction(command))
      lu.assertEquals(support.output(source:match("Command +roomgen ([^\n]*)")), source)
    end
  end
end

function suite.test_the_header_states_the_formula()
  local function header(arguments)
    return (support.output("export " .. arguments):match("^.-%*/"):gsub("\n %*", ""):gsub(" +", " "))
  end
  local forest = header("--prob 7 --method forest --style textbook")
  lu.assertStrMatches(forest, ".*Nodes.*from 2 to 7.*Columns.*Kind A.*Kind B.*Fixed.*Rule.*Result 7! C,.*")
  local random_graph = header("--prob 5 --edge-probability 1/3 --style gp")
  lu.assertStrMatches(random_graph, ".*from 1 to 5.*root of 1/3.*Result %-5! C.*")
  lu.assertStrContains(header("--prob 9 --odd-cycles 1,3,3"), "Result 9! V / (3^2 2!),")
  local pairs_only = header("2^3 --method paths")
  lu.assertStrMatches(pairs_only, ".*from 0 to 5.*lengths 2, 2, 2%..*A pair.*")
  lu.assertNil(pairs_only:find("Kind B") or pairs_only:find("Fixed") or forest:find("docs/"))
end

function suite.test_one_template_with_different_tables()
  local function without_table(arguments)
    local source = support.output("export --style textbook " .. arguments)
    lu.assertNotStrContains(source, "rg_")
    return source:match("\n/%* Node i is.*")
  end
  lu.assertStrContains(without_table("3,5 --method paths"), "int main")
  lu.assertEquals(without_table("3,5 --method paths"), without_table("--prob 12 --method forest"))
end

function suite.test_random_rules()
  for seed = 1, 6 do
    local plan = random_program(seed, seed + 1, 4)
    local expected = table.concat(list.map({ roomgen.evaluate(plan) }, tostring), " ")
    for style in pairs(RECIPES) do
      local recipe = (RECIPES[style] or "tcc -run a.c") .. " | xargs"
      lu.assertEquals(support.run_source(roomgen.export(plan, style), recipe), expected, style)
    end
  end
end

return suite
