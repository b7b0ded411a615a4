-- The options that several commands share, and what they mean.
local errors = require "roomgen.base.errors"
local escape = require "roomgen.base.escape"
local integrals = require "roomgen.solve.integrals"
local list = require "roomgen.base.list"
local network_file = require "roomgen.read.network_file"
local quantity = require "roomgen.solve.quantity"
local roomgen = require "roomgen"
local settings = require "roomgen.run.settings"
local units = require "roomgen.base.units"

local options = {}

local MAX_DIGITS = 100000
local ALL_FORMATS = { "text", "fraction", "json", "csv", "latex" }

--- Also reads "1e6" and "1,000,000". A number too big for an integer comes back as a float.
---@param text string
---@return number?
local function whole_number(text)
  local digits = text:find("^%s*%d%d?%d?[,_]%d%d%d[%d,_]*$") and text:gsub("[,_]", "") or text
  local number = (digits:find("^%s*[+-]?%d+%s*$") or digits:find("^%d+%.?%d*[eE]%d+$")) and tonumber(digits)
  return number and number == math.floor(number) and (math.tointeger(number) or number) or nil
end

--- A converter for argparse.
---@param name string
---@param low integer
---@param high integer
---@return fun(text: string): integer
function options.integer(name, low, high)
  return function(text)
    local number = whole_number(text)
    if math.type(number) ~= "integer" or number < low or number > high then
      errors.bad_input(
        "%s needs a whole number from %d %s, not %s",
        name,
        low,
        high == math.maxinteger and "up" or "to " .. high,
        escape.quoted(text)
      )
    end
    return number
  end
end

--- The limits on the number are for each command to say.
---@param text string
---@return number
function options.people(text)
  local number = whole_number(text)
  if not number or number < 1 then
    errors.bad_input("the number of people must be a whole number from 1 up, not %s", escape.quoted(text))
  end
  return number
end

--- "12" or "2..12".
---@param text string
---@return {first: number, last: number, is_single: boolean}
function options.range(text)
  local first, last = text:match("^(.-)%.%.(.*)$")
  local range = { first = options.people(first or text), last = options.people(last or text), is_single = not first }
  if range.first > range.last then
    errors.bad_input("the range %s is empty: its first number is above its last", escape.quoted(text))
  end
  return range
end

---@param text string
---@return {index: integer, count: integer}
local function shard(text)
  local index, count = text:match("^(%d+)/(%d+)$")
  index, count = math.tointeger(tonumber(index or "")), math.tointeger(tonumber(count or ""))
  if not index or not count or index < 1 or index > count then
    errors.bad_input("--shard needs I/K with I from 1 to K, such as 2/8, not %s", escape.quoted(text))
  end
  return { index = index, count = count }
end

---@param command table an argparse command, here and below
---@param formats? string[] all of them, with exact values, by default
function options.format(command, formats)
  command:option("--format", "How to print the result."):choices(formats or ALL_FORMATS):default("text")
  if not formats then
    command
      :option("--digits", "Significant digits of a decimal (default: 20).")
      :argname("D")
      :convert(options.integer("--digits", 1, MAX_DIGITS))
  end
end

---@param command table
function options.resources(command)
  command
    :option("--threads", "Threads (default: the CPUs this process may use).")
    :argname("T")
    :convert(options.integer("--threads", 1, math.maxinteger))
  command
    :option("--memory", "Budget such as 512M or 6G (default: most of the machine's).")
    :argname("SIZE")
    :convert(units.parse_bytes)
end

---@param command table
function options.prime_set(command)
  command
    :option("--prime-set", "Use another of the 7 disjoint sets of primes.")
    :argname("K")
    :convert(options.integer("--prime-set", 1, math.maxinteger))
end

---@param command table
function options.isa(command)
  command
    :option("--isa", "Instruction set (default: this CPU's fastest).")
    :choices { "avx512", "avx2", "neon", "portable" }
end

---@param command table
function options.running(command)
  options.resources(command)
  command:option("--arith", "Primes (the default), or GMP integers on one thread."):choices { "modular", "gmp" }
  options.isa(command)
  options.prime_set(command)
end

---@param command table
function options.scratch(command)
  command:option("--scratch", "What a path program cannot hold in --memory waits in this folder."):argname("DIR")
end

---@param command table
---@param without_shards? boolean
function options.checkpoint(command, without_shards)
  command:option("--checkpoint", "Store each finished prime here, and carry on from what is there."):argname("DIR")
  if not without_shards then
    command:option("--shard", "Compute only share I of K, for `roomgen merge`."):argname("I/K"):convert(shard)
  end
end

---@param command table
function options.seed(command)
  command
    :option("--seed", "Seed of the random numbers (default: 1).")
    :argname("S")
    :convert(options.integer("--seed", 0, math.maxinteger))
end

---@param command table
---@param adds? boolean the order may be repeated, and comes in addition
function options.order(command, adds)
  local kinds = "a list like 1,3,2,4, a file with one, a .td file or a .lua file"
  if adds then
    command:option("--order", "Add an order: " .. kinds .. "."):argname("ORDER"):count("*")
  else
    command:option("--order", table.concat(roomgen.heuristics(), ", ") .. "; or " .. kinds .. "."):argname("ORDER")
  end
  command:option("--minimize", "What a search aims at (default: work)."):choices { "work", "memory" }
  command:option("--effort", "Scales the search for an order (default: 1)."):argname("X")
  options.seed(command)
end

---@param command table
---@param has_file_argument? boolean
function options.network(command, has_file_argument)
  if not has_file_argument then
    command:option("--graph", "A graph file; - is standard input."):argname("FILE")
  end
  command
    :option("--family", "ring:L, ring:L:R, grid:RxC, king:RxC, torus:RxC, king-torus:RxC or complete:N.")
    :argname("NAME")
  command:option("--input", "The graph file's format (default: recognised)."):choices(network_file.FORMATS)
  command:option("--header", "Whether a table starts with a header row (default: recognised)."):choices { "yes", "no" }
  command:option("--columns", "The two ends of an edge, by heading or by number from 1."):argname("A,B")
  command:option("--one-sided", "Whether a listing that is not returned makes a pair."):choices { "keep", "drop" }
  command:option("--loops", "For loops, such as a diagonal of a matrix (default: refuse)."):choices { "refuse", "drop" }
end

---@param command table
function options.edge_probability(command)
  command:option("--edge-probability", "Each pair is acquainted with this chance, such as 1/4 or 0.25."):argname("P")
end

---@param command table
function options.variants_of_probability(command)
  options.edge_probability(command)
  command
    :option("--odd-cycles", "In place of p_N: the chance that the odd cycles are exactly these, such as 1,3,5.")
    :argname("LENGTHS")
end

---@param command table
---@param takes_prob? boolean
function options.subject(command, takes_prob)
  command:argument("type", "A cycle type, such as 2^2,4 or 2 2 4."):argname("TYPE"):args("*")
  if takes_prob then
    command:option("--prob", "In place of a type: all of p_N."):argname("N"):convert(options.people)
    command
      :option("--method", "For a type, paths or elimination (the default); for p_N, forest or sweep.")
      :choices(list.join(integrals.METHODS, { "forest", "sweep" }))
    options.variants_of_probability(command)
  end
  options.network(command)
  command:option("--permutation", "With a graph: the integral of cycles like (1 2)(3 4 5)."):argname("CYCLES")
end

--- Refuses all but exactly one of the choices.
---@param choices {[1]: string, [2]: any}[]
function options.require_one(choices)
  ---@param choice {[1]: string}
  ---@return string
  local function name_of(choice)
    return choice[1]
  end
  local given = list.filter(choices, function(choice)
    return choice[2]
  end)
  if #given == 0 then
    errors.bad_input("give %s", table.concat(list.map(choices, name_of), " or "))
  elseif #given > 1 then
    errors.bad_input("%s cannot go with %s", given[1][1], given[2][1])
  end
end

---@param args table
---@return Network?
function options.network_of(args)
  return args.family and roomgen.family(args.family) or args.graph and roomgen.read_network(args.graph, args)
end

---@param args table
function options.refuse_without_prob(args)
  local flag = args.edge_probability and "--edge-probability"
    or args.odd_cycles and "--odd-cycles"
    or args.method and not list.positions(integrals.METHODS)[args.method] and "--method " .. args.method
  if flag and not args.prob then
    errors.bad_input("%s needs --prob N", flag)
  end
end

---@param args table
---@param needs_permutation? boolean a graph alone, which stands for p(G), will not do
---@return Graph? graph nil for --prob
function options.graph_of(args, needs_permutation)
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
  options.refuse_without_prob(args)
  local subject = not args.prob and (options.network_of(args) or table.concat(args.type, " "))
  return subject and roomgen.graph(subject, args.permutation, args) or nil
end

---@param args table
---@return Plan
function options.plan_of(args)
  local graph = options.graph_of(args)
  return graph and roomgen.plan(graph, args) or quantity.plan_probability(args.prob, settings.complete(args))
end

--- For generated sources, which must not depend on the machine that writes them.
---@param args table
---@return table
function options.without_budget(args)
  return list.with(args, { memory = math.huge })
end

return options
