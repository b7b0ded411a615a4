-- Opens a graph file. Each format is recognised by what it has, and what fits none or two is refused.
local console = require "roomgen.base.console"
local errors = require "roomgen.base.errors"
local escape = require "roomgen.base.escape"
local input = require "roomgen.read.input"
local list = require "roomgen.base.list"
local text = require "roomgen.read.text"

local network_file = {
  FORMATS = { "graph6", "sparse6", "gr", "edges", "lists", "matrix", "mtx", "dot", "gml", "graphml" },
}

---@class InputOptions
---@field input? string one of the formats
---@field header? "yes"|"no"
---@field columns? string two names or numbers, with a comma between them
---@field one_sided? "keep"|"drop"

---@class Reader
---@field recognise? fun(source: Input, options: InputOptions): string? the format
---@field read fun(source: Input, options: InputOptions, format: string?): Network, string what was read

local READER_OF = {
  gr = "graphs.pace",
  mtx = "graphs.matrix_market",
  dot = "graphs.graphviz",
  gml = "graphs.graphviz",
  graphml = "graphs.graphviz",
}
local RECOGNISERS = { "graphs.matrix_market", "graphs.pace", "graphs.graphviz", "graphs.codes" }
local FOREIGN = {
  { "^%*[Vv]ertices", "Pajek" },
  { "^%*[Nn]etwork", "Pajek" },
  { "^LEDA%.GRAPH", "LEDA" },
  { "^[Dd][Ll]%s+[Nn]%s*=", "UCINET's DL" },
  { "^IGRAPH ", "igraph's summary" },
  { "^nodedef>", "GDF" },
  { "^<[?!%a][^,;\t]*>$", "XML, but not GraphML" },
}

--- For a file that fits no format.
---@param source Input
---@param line Line
---@param problem string
function network_file.refuse_format(source, line, problem)
  source:refuse(line, "%s; the formats that --input can name are %s", problem, table.concat(network_file.FORMATS, ", "))
end

---@param source Input
---@param options InputOptions
---@return string? format none for a table, whose rows decide
local function recognise(source, options)
  for _, name in ipairs(RECOGNISERS) do
    local format = require("roomgen.read." .. name).recognise(source, options)
    if format then
      return format
    end
  end
  local line = source:first_line(text.is_comment) or errors.bad_input("%s holds no graph", source.name)
  for _, foreign in ipairs(FOREIGN) do
    if line.text:find(foreign[1]) then
      network_file.refuse_format(source, line, ("this is %s, which is not read"):format(foreign[2]))
    end
  end
end

---@param source Input
---@param found Network
---@param description string
---@param is_guess boolean
local function announce(source, found, description, is_guess)
  local n, pairs = found.n, found.edge_count
  if is_guess then
    local counts = ("%d %s, %d pair%s"):format(n, n == 1 and "person" or "people", pairs, pairs == 1 and "" or "s")
    console.remark("%s: read as %s: %s", source.name, description, counts)
  end
  if pairs > 1 and 2 * pairs <= n and #found.adjacency:components() == n - pairs then
    local is_matching = #list.filter(found.neighbours, function(neighbours)
      return neighbours[2]
    end) == 0
    if is_matching then
      console.remark("%s falls apart into single pairs, so p(G) is 1; were the right columns read?", source.name)
    end
  end
end

---@param path string
---@param options InputOptions
---@return string[]
local function arguments_for(path, options)
  local arguments = { "--graph", path }
  for _, option in ipairs({ "input", "header", "columns", "one_sided" }) do
    arguments = list.join(arguments, options[option] and { "--" .. option:gsub("_", "-"), options[option] } or {})
  end
  return arguments
end

--- The graphs of a file, one at a time. Only graph6 and sparse6 hold more than one.
---@param path string
---@param options? InputOptions
---@return fun(): Network?
function network_file.each(path, options)
  options = options or {}
  if options.input and not list.positions(network_file.FORMATS)[options.input] then
    errors.bad_input("the formats are %s, not '%s'", table.concat(network_file.FORMATS, ", "), options.input)
  end
  local source, arguments = input.open(path), arguments_for(path, options)
  if not source:peek(1) then
    errors.bad_input("%s holds no graph", source.name)
  end
  local format = options.input or recognise(source, options)
  local is_codes = format == "graph6" or format == "sparse6"
  if options.columns and format and format ~= "edges" then
    errors.bad_input("--columns is for a list of edges, and %s is read as %s", source.name, format)
  elseif is_codes then
    return require("roomgen.read.graphs.codes").each(source, arguments)
  end
  local found, description =
    require("roomgen.read." .. (READER_OF[format] or "tables.shape")).read(source, options, format)
  found.name, found.arguments = source.name, arguments
  announce(source, found, description, not options.input)
  local remaining = { found }
  return function()
    return table.remove(remaining)
  end
end

---@param path string
---@param options? InputOptions
---@return Network
function network_file.read_one(path, options)
  local following = network_file.each(path, options)
  local first = following()
  if following() then
    errors.bad_input("%s holds 2 graphs or more, and one is needed here", escape.printable(path))
  end
  return first
end

return network_file
