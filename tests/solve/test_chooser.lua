-- The one chooser: what it picks, and what its help and its advice name.
local chooser = require "roomgen.solve.chooser"
local lu = require "luaunit"
local question = require "roomgen.model.question"
local roomgen = require "roomgen"
local settings = require "roomgen.run.settings"
local support = require "support"

local suite = {}

local function picked(asked, options)
  return chooser.choose(asked, settings.complete(options)).method.name
end

function suite.test_the_quickest_that_fits_is_picked()
  for n = 1, 12 do
    lu.assertEquals(picked { kind = "prob", n = n }, n < 6 and "sweep" or "forest")
  end
  lu.assertEquals(picked(question.about(roomgen.cycle_type("3,5"))), "paths")
  lu.assertEquals(picked(question.about(roomgen.cycle_type("3,5")), { arith = "gmp" }), "elimination")
  lu.assertEquals(picked(question.about(roomgen.cycle_type("3,5")), { order = "natural" }), "elimination")
  lu.assertEquals(picked(question.about(roomgen.cycle_type("4,4"))), "elimination")
  for family, method in pairs { ["ring:5"] = "permutations", ["king:3x5"] = "frontier" } do
    local network = roomgen.family(family)
    local asked = { kind = "graph", n = network.n, network = network, breadth_first = network }
    lu.assertEquals(picked(asked, { memo = {} }), method)
  end
end

function suite.test_a_plan_over_the_budget_names_the_method_that_fits()
  local result = support.roomgen("plan 3,27 --memory 20G")
  lu.assertStrContains(result.out, "63.7 GiB with 1 prime at once, which is over the budget")
  lu.assertStrContains(result.err, "--method paths would fit")
  lu.assertEquals(support.roomgen("plan 3,27 --memory 1G").err:find("--method paths", 1, true), nil)
  lu.assertEquals(support.roomgen("plan 3,5").err, "")
  support.refuses("prob 30 --method sweep --memory 20G", 3, "--method forest would fit")
end

function suite.test_the_help_has_every_method()
  for command, kind in pairs { prob = "prob", integral = "integral", graph = "graph" } do
    local help = support.output(command .. " --help"):gsub("%s+", " ")
    for _, method in ipairs(chooser.methods(kind)) do
      lu.assertStrContains(help, method.summary)
    end
  end
end

return suite
