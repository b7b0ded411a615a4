-- merge --expect: a published value against a few residues.
local lu = require "luaunit"
local support = require "support"

local suite = {}

local function one_prime(command, folder)
  folder = folder or support.path()
  support.output(("%s --shard 2/99 --checkpoint %s"):format(command, folder))
  return folder
end

function suite.test_one_prime_checks_a_fraction()
  local folder, value = one_prime("prob 12"), support.published_p(12)
  lu.assertEquals(support.output { "merge", folder, "--expect", value }, "prob 12: 1 of 1 residues agree\n")
  for at, digit in value:gmatch("()(%d)") do
    if at % 7 == 1 then
      local result =
        support.roomgen { "merge", folder, "--expect", value:sub(1, at - 1) .. (digit + 1) % 10 .. value:sub(at + 1) }
      lu.assertEquals(result.status, 1)
      lu.assertStrContains(result.out, "0 of 1 residues agree")
    end
  end
  support.refuses({ "merge", folder, "--expect", "0.8755" }, 2, "exact fraction")
  support.refuses({ "merge", folder, "--expect", "1/0" }, 2, "exact fraction")
  support.refuses({ "merge", one_prime("prob 8", folder), "--expect", value }, 2, "--only")
  support.output { "merge", folder, "--expect", value, "--only", "prob 12" }
end

function suite.test_the_tables_of_the_results()
  for command, case in pairs({
    ["prob 15"] = { "pn", 1 },
    ["prob 12 --edge-probability 1/4"] = { "random-graphs", 1 },
    ["integral 2^7"] = { "integrals", 1 },
    ["table 13"] = { "integrals", 45 },
  }) do
    local found = support.json { "merge", one_prime(command), "--expect", ("docs/results/%s.tsv"):format(case[1]) }
    lu.assertEquals({ found[1].agree, found[1].differ }, { case[2], 0 }, command)
  end
end

function suite.test_a_table_of_statistics()
  local fields = "odd_cycles,long_odd_cycle_count,mean_people_on_long_odd_cycles,partner_rank,mean_stable_matchings"
  local values = support.file(".tsv", support.output { "run", "scripts/stats_table.lua", 7, fields })
  for field, count in pairs({
    odd_cycles = 5,
    long_odd_cycle_count = 3,
    mean_people_on_long_odd_cycles = 1,
    partner_rank = 7,
  }) do
    local found = support.json { "merge", one_prime("stats 7 --only " .. field), "--expect", values }
    lu.assertEquals({ found[1].agree, found[1].differ }, { count, 0 }, field)
  end
end

function suite.test_exact_odd_cycles_are_not_p_n()
  local command = "prob 9 --odd-cycles 1,3,5"
  local values = support.file(".csv", support.output(command .. " --format csv"))
  lu.assertEquals(
    support.json { "merge", one_prime("prob 9", one_prime(command)), "--expect", values },
    { { quantity = "prob 9", agree = 0, differ = 0 }, { quantity = "prob 9 odd-cycles 1,3,5", agree = 1, differ = 0 } }
  )
end

function suite.test_nothing_to_compare_is_a_failure()
  local result = support.roomgen { "merge", one_prime("integral 2^7"), "--expect", "docs/results/pn.tsv" }
  lu.assertEquals(result.status, 1)
  lu.assertStrContains(result.err, "no residue could be compared")
  support.refuses({ "merge", support.folder(), "--expect", "1" }, 1, "no usable record")
end

function suite.test_tables_as_people_save_them()
  local folder = one_prime("prob 4")
  for _, text in ipairs({
    "n\tfraction\tremarks\n3\t3/4\n4\t26/27\tPittel\n",
    '"N";"Value"\n4;"26 / 27"\n',
    support.output("prob 4 --format csv"),
  }) do
    for _, encoded in ipairs(support.encodings(text)) do
      lu.assertEquals(support.json({ "merge", folder, "--expect", support.file(".tsv", encoded) })[1].agree, 1)
    end
  end
  for text, cause in pairs({
    ["4\t26/27\n"] = "headings must include",
    ["n\tfraction\n4\t0.963\n"] = "not an exact fraction",
    ["n\tfraction\n4\t26/27\n4\t1\n"] = "second, different",
    ["n\tfraction\nfour\t26/27\n"] = "line 2",
  }) do
    support.refuses({ "merge", folder, "--expect", support.file(".tsv", text) }, 2, cause)
  end
end

return suite
