-- The options that several commands share, and what they mean.
local chooser = require "roomgen.solve.chooser"
local errors = require "roomgen.base.errors"
local list = require "roomgen.base.list"
local question = require "roomgen.model.question"
local settings = require "roomgen.run.settings"
local sizes = require "roomgen.cli.sizes"

local options = {}

--- A converter for argparse, for a flag that scripts do not have.
---@param name string
---@param low integer
---@param high integer
---@return fun(text: string): integer
function options.integer(name, low, high)
  return function(text)
    return settings.checked(name, settings.whole(low, high), text)
  end
end

options.ORDERS = "a list like 1,3,2,4, a file with one, a .td file or a .lua file."

--- By the flag's name: its argument, as a word or the choices, and its help. run/settings.lua checks the values.
local FLAGS = {
  format = { { "text", "fraction", "json", "csv", "latex" }, "How to print the result.", default = "text" },
  fields = { "NAME,...", "The columns to print, in this order; numerator and denominator too." },
  fragment = { false, "With --format latex: only a tabular, for \\input." },
  approximate = { false, "Give digits with their error, and no fraction; this reaches any size." },
  cutoff = { "L", "With --approximate: the cut-off of the truncated sweep (default: about what ten digits need)." },
  digits = {
    "D",
    "Significant digits of a decimal (default: 20, or 10 if approximate).",
    convert = options.integer("digits", 1, 100000),
  },
  threads = { "T", "Threads (default: the CPUs this process may use)." },
  memory = { "SIZE", "Budget such as 512M or 6G (default: most of the machine's)." },
  arith = { { "modular", "gmp" }, "Primes (the default), or GMP integers on one thread." },
  isa = { { "avx512", "avx2", "neon", "portable" }, "Instruction set (default: this CPU's fastest)." },
  ["prime-set"] = { "K", "Use another of the 7 disjoint sets of primes." },
  scratch = { "DIR", "What a path program cannot hold in --memory waits in this folder." },
  checkpoint = { "DIR", "Store each finished prime here, and carry on from what is there." },
  shard = { "I/K", "Compute only share I of K, for `roomgen merge`." },
  minimize = { { "work", "memory" }, "What a search aims at (default: work)." },
  effort = { "X", "Scales the search for an order (default: 1)." },
  seed = { "S", "Seed of the random numbers (default: 1)." },
  graph = { "FILE", "A graph file; - is standard input." },
  family = { "NAME", "ring:L, ring:L:R, grid:RxC, king:RxC, torus:RxC, king-torus:RxC or complete:N." },
  header = { { "yes", "no" }, "Whether a table starts with a header row (default: recognised)." },
  columns = { "A,B", "The two ends of an edge, by heading or by number from 1." },
  ["one-sided"] = { { "keep", "drop" }, "Whether a listing that is not returned makes a pair." },
  loops = { { "refuse", "drop" }, "For loops, such as a diagonal of a matrix (default: refuse)." },
  permutation = { "CYCLES", "With a graph: the integral of cycles like (1 2)(3 4 5)." },
  prob = { "N", "In place of a type: all of p_N.", convert = sizes.one },
  ["edge-probability"] = { "P", "Each pair is acquainted with this chance, such as 1/4 or 0.25." },
  ["edge-probabilities"] = {
    "P",
    "Each pair is acquainted with this chance, such as 1/4 or 0.25; or with each of a list like 1/4,1/2.",
    name = "edge-probability",
    convert = sizes.probabilities,
  },
  ["odd-cycles"] = { "LENGTHS", "In place of p_N: the chance that the odd cycles are exactly these, such as 1,3,5." },
}

--- These load a module, which only the commands that have them should pay for.
local LATE_FLAGS = {
  input = function()
    return { require("roomgen.read.network_file").FORMATS, "The graph file's format (default: recognised)." }
  end,
  order = function()
    return { "ORDER", table.concat(require("roomgen.order.heuristics").names(), ", ") .. "; or " .. options.ORDERS }
  end,
}

local GROUPS = {
  output = "format digits",
  running = "threads memory arith isa prime-set",
  search = "minimize effort seed",
  reading = "input header columns one-sided loops",
}

---@param command table an argparse command, here and below
---@param names string of flags and groups, with spaces between them
---@param formats? string[] in place of the usual ones
function options.add(command, names, formats)
  for name in names:gsub("%S+", GROUPS):gsub("format", "format fields fragment"):gmatch("%S+") do
    local flag = FLAGS[name] or LATE_FLAGS[name]()
    local argument = name == "format" and list.join(formats or flag[1], { "bfile" }) or flag[1]
    local fields =
      { description = flag[2], default = flag.default, convert = flag.convert, target = name:gsub("-", "_") }
    fields[type(argument) == "table" and "choices" or "argname"] = argument or nil
    command[argument and "option" or "flag"](command, "--" .. (flag.name or name))(fields)
  end
end

---@param command table
---@param is_one_up_to? integer see sizes.parse
---@return table argument
function options.sizes(command, is_one_up_to)
  return command:argument("n", sizes.HELP):argname("N"):convert(function(text)
    return sizes.parse(text, is_one_up_to)
  end)
end

--- The choices and their help come from the list of methods.
---@param command table
---@param default string
---@param ... string the kinds of the command's questions
function options.method(command, default, ...)
  local methods, names = chooser.methods(...), {}
  local lines = list.map(methods, function(method)
    names[method.name], names[method.alias or method.name] = true, true
    return ("%s%s: %s"):format(method.name, method.alias and " (or " .. method.alias .. ")" or "", method.summary)
  end)
  local help = ("%s. Default: %s."):format(table.concat(lines, "; "), default)
  command:option("--method", help):argname("METHOD"):choices(list.sorted_keys(names))
end

---@param command table
---@param takes_prob? boolean
function options.subject(command, takes_prob)
  command:argument("type", "A cycle type, such as 2^2,4 or 2 2 4."):argname("TYPE"):args("*")
  if takes_prob then
    options.add(command, "prob edge-probability odd-cycles approximate cutoff")
    options.method(command, "elimination, and for p_N the quickest that fits", "prob", "integral", "graph")
  end
  options.add(command, "graph family reading permutation")
end

--- Refuses all but exactly one of the choices.
---@param choices {[1]: string, [2]: any}[]
function options.require_one(choices)
  local given = list.filter(choices, function(choice)
    return choice[2]
  end)
  if #given == 0 then
    errors.bad_input("give %s", table.concat(list.pluck(choices, 1), " or "))
  elseif #given > 1 then
    errors.bad_input("%s cannot go with %s", given[1][1], given[2][1])
  end
end

---@param args table
---@return Network?
function options.network_of(args)
  local roomgen = require "roomgen"
  return args.family and roomgen.family(args.family) or args.graph and roomgen.read_network(args.graph, args)
end

--- Refuses the flags of other kinds of question.
---@param asked Question
---@param args table
---@return Question
function options.suited(asked, args)
  local flag = args.edge_probability and "--edge-probability" or args.odd_cycles and "--odd-cycles"
  if args.method and not chooser.named(args.method, asked.kind) then
    local kinds, others = chooser.named(args.method).kinds, list.pluck(chooser.methods(asked.kind), "name")
    local needs = kinds.integral and "a cycle type" or kinds.prob and "--prob N" or "a graph without a permutation"
    errors.bad_input("--method %s needs %s; here the methods are %s", args.method, needs, table.concat(others, " and "))
  elseif flag and asked.kind ~= "prob" then
    errors.bad_input("%s needs --prob N", flag)
  elseif args.cutoff and not args.approximate then
    errors.bad_input("--cutoff needs --approximate")
  end
  return question.as_allowed(asked, args)
end

---@param args table completed
---@param needs_permutation? boolean a graph alone, which stands for p(G), will not do
---@return Question
function options.question_of(args, needs_permutation)
  options.require_one(
    list.join(
      { { "a cycle type", args.type[1] }, { "--graph", args.graph }, { "--family", args.family } },
      { args.prob and { "--prob", true } or nil }
    )
  )
  local has_network = (args.graph or args.family) ~= nil
  if args.permutation and not has_network or has_network and needs_permutation and not args.permutation then
    errors.bad_input('a graph and --permutation "(1 2)(3 4 5)" go together; `roomgen graph` gives p(G)')
  elseif args.prob and args.order then
    errors.bad_input("--order cannot go with --prob: its formulas have their own orders")
  end
  local roomgen, network = require "roomgen", options.network_of(args)
  local subject = args.permutation and roomgen.graph(network, args.permutation)
    or network
    or not args.prob and roomgen.cycle_type(table.concat(args.type, " "))
  return options.suited(subject and question.about(subject) or question.probability(args.prob, args), args)
end

--- For generated sources, which must not depend on the machine that writes them.
---@param args table
---@param asked? Question that of the arguments by default
---@return Plan
function options.plan_without_budget(args, asked)
  return chooser.describe(asked or options.question_of(args), list.with(args, { memory = math.huge })).plan
end

return options
