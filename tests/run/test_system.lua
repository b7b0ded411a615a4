-- What roomgen takes from the system that it runs on: limits, and executable memory.
local list = require "roomgen.base.list"
local lu = require "luaunit"
local native = require "roomgen.native"
local neighbours = require "roomgen.run.neighbours"
local support = require "support"

local suite = {}

--- The default budget, as a refusal names it.
local function budget_under(words)
  local unset = { "env", "-u", "SLURM_MEM_PER_NODE", "-u", "SLURM_MEM_PER_CPU", "-u", "SLURM_CPUS_ON_NODE" }
  local result = support.execute(list.join(unset, words, support.command("integral 40")))
  return assert(result.err:match("budget of ([%d.]+ %a+)"), result.err)
end

function suite.test_the_budget_heeds_slurm()
  lu.assertEquals(budget_under { "SLURM_MEM_PER_NODE=200" }, "170.0 MiB")
  lu.assertEquals(budget_under { "SLURM_MEM_PER_CPU=100", "SLURM_CPUS_ON_NODE=3" }, "255.0 MiB")
  lu.assertEquals(budget_under { "SLURM_MEM_PER_NODE=200", "SLURM_MEM_PER_CPU=50", "SLURM_CPUS_ON_NODE=2" }, "85.0 MiB")
  local usual = budget_under {}
  for _, no_limit in ipairs { "0", "", "-5", "2 apples", ("9"):rep(30) } do
    lu.assertEquals(budget_under { "SLURM_MEM_PER_NODE=" .. no_limit }, usual)
  end
end

function suite.test_the_budget_heeds_the_limits_of_the_process()
  lu.skipIf(support.is_sanitized, "the sanitizers map terabytes")
  for _, flag in ipairs { "--as=", "--data=" } do
    lu.assertEquals(budget_under { "prlimit", flag .. (200 << 20) }, "170.0 MiB")
  end
end

--- The first rank's part, if each is in its control group, and all may use 64 CPUs but for `cpus`.
local function part_of(groups, limits, cpus)
  local root, all = support.folder(), {}
  for path, content in pairs(limits) do
    support.succeed { "install", "-D", support.file("", content), root .. "/sys/fs/cgroup/" .. path }
  end
  local function holding(numbers)
    return list.map(numbers, function(number)
      return { holder = tostring(number), amount = 1 }
    end)
  end
  for rank, group in ipairs(groups) do
    support.succeed { "install", "-D", support.file("", "0::" .. group .. "\n"), root .. "/proc/self/cgroup" }
    local unbound = holding(list.range(0, 63))
    all[rank] = neighbours.holdings(root)
    all[rank].cpus, all[rank].unbound = cpus and holding(cpus[rank]) or unbound, unbound
  end
  return neighbours.divide(all[1], list.map(all, neighbours.claims))
end

function suite.test_a_limit_is_divided_among_those_that_share_it()
  local tasks = { "/job/0", "/job/1" }
  local each = { ["job/0/memory.max"] = "1000000", ["job/1/memory.max"] = "1000000", ["job/0/cpu.max"] = "6 1" }
  lu.assertEquals(part_of(tasks, each), { memory = 850000, threads = 6, unbound_threads = 6 })
  lu.assertEquals(part_of({ "/job/0", "/job/0" }, each), { memory = 425000, threads = 3, unbound_threads = 3 })
  lu.assertEquals(part_of(tasks, list.with(each, { ["job/memory.max"] = "1200000" })).memory, 510000)
  lu.assertEquals(part_of({ "/job/0", "/job/0", "/job/1" }, each).memory, 425000)
end

function suite.test_a_cpu_is_divided_among_those_that_may_use_it()
  local function threads(...)
    local part = part_of({ "/", "/", "/" }, {}, { ... })
    return { part.threads, part.unbound_threads }
  end
  local six = list.range(0, 5)
  lu.assertEquals(threads({ 0 }, { 1 }, { 2 }), { 1, 21 })
  lu.assertEquals(threads(six, six, six), { 2, 21 })
  lu.assertEquals(threads(six, six, list.range(6, 11)), { 3, 21 })
  lu.assertEquals(threads({ 0 }, { 0 }, { 0 }), { 1, 21 })
end

function suite.test_asking_for_the_cpus_leaves_a_binding_as_it_was()
  local cpus, unbound = native.cpus()
  local script = 'local cpus = require("roomgen.native").cpus; cpus(); local a, b = cpus(); print(#a, a[1], #b)'
  local command = { "taskset", "-c", tostring(cpus[#cpus]), support.program, "run", support.file(".lua", script) }
  lu.assertEquals(support.succeed(command), ("1\t%d\t%d\n"):format(cpus[#cpus], #unbound))
end

local function forbidding(what, arguments)
  local library = support.census:gsub("census$", "libstrict_system.so")
  local settings = { "env", "FORBIDDEN=" .. what, "LD_PRELOAD=" .. library, "ASAN_OPTIONS=verify_asan_link_order=0" }
  return support.execute(list.join(settings, support.command(arguments)))
end

function suite.test_a_system_without_executable_memory_is_named()
  for _, command in ipairs { "prob 8", "prob 8 --arith gmp", "graph --family king:2x3" } do
    local result = forbidding("any", command)
    lu.assertEquals({ result.status, result.out }, { 1, "" })
    lu.assertStrContains(result.err, "this system forbids executable memory; `roomgen export`")
  end
  lu.assertEquals(forbidding("any", "export 4").out, support.output("export 4"))
end

-- libtcc 0.9.27 takes a mapping for its code, and later ones insist on the heap.
function suite.test_a_heap_that_must_not_be_executable()
  local result = forbidding("heap", "prob 8 --format fraction")
  if result.status == 0 then
    lu.assertEquals(result.out, support.published_p(8) .. "\n")
  else
    lu.assertStrContains(result.err, "this system forbids executable memory; `roomgen export`")
  end
end

return suite
