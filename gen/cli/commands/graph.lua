-- roomgen graph
local formats = require "roomgen.cli.formats"
local network_file = require "roomgen.read.network_file"
local options = require "roomgen.cli.options"
local progress = require "roomgen.base.progress"
local roomgen = require "roomgen"
local solvability = require "roomgen.solve.solvability"

local graph = {
  summary = "The probability p(G) when people rank only their neighbours.",
  description = "The exact probability that a stable matching exists when each person ranks only their neighbours"
    .. " in a graph, given in graph6, in PACE .gr or as a list of edges.",
  examples = { "graph --family ring:9", "graph friends.csv", "graph - --format csv < graphs.g6" },
}

local COLUMNS = {
  { key = "graph" },
  { key = "vertices", right = true },
  { key = "edges", right = true },
  { key = "value", exact = true },
}

---@param command table
function graph.configure(command)
  command:argument("file", "A graph file; - is standard input."):argname("FILE"):args("?")
  options.network(command, true)
  command:flag("--no-shortcuts", "Sum over permutations even for bipartite and complete graphs.")
  command
    :option("--max-permutations", ("Refuse a graph with more (default: %d)."):format(solvability.MAX_PERMUTATIONS))
    :argname("K")
    :convert(options.integer("--max-permutations", 1, math.maxinteger))
  options.format(command)
  options.running(command)
end

---@param args table
function graph.run(args)
  options.require_one { { "a graph file", args.file }, { "--family", args.family } }
  args.shortcuts = not args.no_shortcuts
  local solver = solvability.solver(args)
  local file = args.file and network_file.open(args.file, args) or { count = 1 }
  local stream = formats.stream(COLUMNS, args, file.count == 1)
  local bar <close> = progress.new(file.count .. " graphs")
  for index = 1, file.count do
    local network = args.file and file.get(index) or roomgen.family(args.family)
    local value = solver:probability(network)
    stream.add(
      { graph = network.name, vertices = network.n, edges = #network.edges, value = value },
      formats.equation(("p(%s)"):format(network.name), value, args)
    )
    bar:update(index / file.count)
  end
  stream.finish()
end

return graph
