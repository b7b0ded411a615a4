-- Only for scripts/test --arm: the program for aarch64 gives what the one for x86-64 gives.
local list = require "roomgen.base.list"
local lu = require "luaunit"
local native = require "roomgen.native"
local support = require "support"

local suite = {}

local function on_x86(arguments)
  local command = support.command(arguments)
  command[1] = os.getenv("ROOMGEN_ON_X86")
  return support.succeed(command)
end

local function assert_same(arguments)
  arguments = arguments .. " --format fraction"
  local expected = on_x86(arguments)
  lu.assertStrContains(expected, "/")
  for _, isa in ipairs(native.instruction_sets) do
    lu.assertEquals(support.output(arguments .. " --isa " .. isa), expected, arguments .. " " .. isa)
  end
end

function suite.test_neon_is_the_default()
  lu.assertEquals(native.instruction_sets, { "neon", "portable" })
  support.refuses("prob 4 --isa avx2", 2, "neon")
end

function suite.test_path_programs()
  assert_same("integral 3,5 --method paths")
  assert_same("integral 1,2,3,5 --method paths")
  assert_same("prob 1..14")
  assert_same("prob 8 --edge-probability 1/3")
  assert_same("stats 9")
  lu.assertEquals(support.output("run scripts/own_program.lua 9"), on_x86("run scripts/own_program.lua 9"))
end

function suite.test_the_truncated_sweep_in_doubles_and_beyond()
  for digits, tolerance in pairs({ [10] = 1e-13, [20] = 1e-15 }) do
    local command = "run tests/bench/one_cutoff.lua 12 6 2 %s " .. digits
    local expected = tonumber(on_x86(command:format("portable")):match("%S+"))
    lu.assertAlmostEquals(tonumber(support.output(command:format("neon")):match("%S+")), expected, tolerance)
  end
end

-- These kernels call GMP and the C library, which lie beyond the reach of one branch instruction.
function suite.test_kernels_that_call_libraries()
  lu.assertEquals(support.fraction("integral 3,5 --arith gmp"), support.published_integral("3^1,5^1"))
  local textbook = require("roomgen.emit.export").run_textbook(
    require("roomgen.methods.elimination.exports").plain(require("roomgen").sweep(8), "textbook")
  )
  lu.assertEquals(tostring(textbook), support.published_p(8))
end

-- Its kernels have calls with more arguments than fit in registers.
function suite.test_graphs()
  assert_same("graph --family king:3x3 --method frontier")
end

-- GraphML is read by a compiled Lua module, and the names have bytes above 127.
function suite.test_a_graph_file()
  local nodes, edges = '<node id="é"/><node id="ü"/><node id="ø"/>', ""
  for _, pair in ipairs({ { "é", "ü" }, { "ü", "ø" }, { "ø", "é" } }) do
    edges = edges .. ('<edge source="%s" target="%s"/>'):format(pair[1], pair[2])
  end
  local text = ('<graphml><graph edgedefault="undirected">%s%s</graph></graphml>'):format(nodes, edges)
  lu.assertEquals(support.fraction({ "graph", support.file(".graphml", text) }), support.published_p(3))
end

function suite.test_seeded_simulations()
  local arguments = "simulate 12 --samples 2000 --seed 7 --format csv"
  lu.assertEquals(support.output(arguments), on_x86(arguments))
end

local function residue_files(folder)
  return list.map(support.files_in(folder), function(name)
    return { name, name:find("%.residue$") and support.read(folder .. "/" .. name):match("\nresidue[^\n]+") }
  end)
end

function suite.test_threads_that_share_one_prime_on_two_rings()
  local arguments, expected = "prob 22 --shard 1/1000 --threads 3 --checkpoint ", support.folder()
  on_x86(arguments .. expected)
  lu.assertEquals(#list.filter(residue_files(expected), function(file)
    return file[2]
  end), 1)
  for _, isa in ipairs(native.instruction_sets) do
    local found = support.folder()
    support.output(arguments .. found .. " --isa " .. isa)
    lu.assertEquals(residue_files(found), residue_files(expected), isa)
  end
end

function suite.test_a_scratch_folder()
  local tight = " --memory 15.5M --threads 1 --scratch " .. support.folder()
  lu.assertTrue(support.json("plan --prob 20" .. tight).scratch_bytes > 0)
  local arguments, expected, found = "prob 20 --shard 1/1000 --checkpoint ", support.folder(), support.folder()
  on_x86(arguments .. expected)
  support.output(arguments .. found .. tight)
  lu.assertEquals(residue_files(found), residue_files(expected))
end

function suite.test_the_two_machines_share_a_checkpoint()
  local folder = support.folder()
  on_x86("prob 12 --shard 1/2 --checkpoint " .. folder)
  support.output("prob 12 --shard 2/2 --checkpoint " .. folder)
  lu.assertEquals(support.fraction("merge " .. folder), support.published_p(12))
  lu.assertEquals(on_x86("merge --format fraction " .. folder), support.published_p(12) .. "\n")
end

function suite.test_pages_of_each_size()
  for _, kibibytes in ipairs({ 4, 16, 64 }) do
    local with_pages =
      { "env", "QEMU_PAGESIZE=" .. kibibytes * 1024, "QEMU_SET_ENV=LD_PRELOAD=" .. os.getenv("STRICT_PAGES") }
    local command = list.join(with_pages, support.command("prob 4..11 --format fraction"))
    local values = support.lines(support.succeed(command))
    for n = 4, 11 do
      lu.assertEquals(values[n - 3], support.published_p(n))
    end
  end
end

return suite
