-- Reads graphs in graph6, in PACE .gr or as edge lists, and the permutations that go with them.
local edge_list = require "roomgen.read.edge_list"
local errors = require "roomgen.base.errors"
local escape = require "roomgen.base.escape"
local list = require "roomgen.base.list"
local network = require "roomgen.model.network"
local text = require "roomgen.read.text"

local network_file = {}

---@param code string
---@return number? vertices nil if the code's length does not fit its count
---@return integer? start of the adjacency bits
local function graph6_size(code)
  local digits = code:match("^~~(......)") or code:match("^~(...)") or code:sub(1, 1)
  local start, n = #digits + #digits // 3 + 1, 0.0
  for index = 1, #digits do
    n = n * 64 + digits:byte(index) - 63
  end
  if code:find("^[?-~]+$") and #code - start + 1 == (n * (n - 1) / 2 + 5) // 6 then
    return math.tointeger(n), start
  end
end

---@param code string
---@return Network
local function decode_graph6(code)
  local n, start = graph6_size(code)
  network.check_size(n)
  local edges, bit = {}, 0
  for b = 2, n do
    for a = 1, b - 1 do
      edges[#edges + 1] = (code:byte(start + bit // 6) - 63) >> 5 - bit % 6 & 1 == 1 and { a, b } or nil
      bit = bit + 1
    end
  end
  local decoded = network.new(n, edges)
  decoded.name = code
  return decoded
end

---@param source Source
---@return string[]
local function graph6_codes(source)
  local codes = {}
  for _, line in ipairs(text.lines(source)) do
    local code = line.text:gsub("^>>graph6<<", ""):gsub("%s+#.*", "")
    if code:find("^[:&;]") or code:find("^>>") then
      text.refuse(source, line, "this is sparse6 or digraph6; convert it with nauty-copyg -g")
    elseif code ~= "" and not graph6_size(code) then
      text.refuse(
        source,
        line,
        "%s is not graph6: it has a foreign character, or its length does not" .. " match its vertex count",
        escape.quoted(code)
      )
    end
    codes[#codes + 1] = code ~= "" and code or nil
  end
  return codes
end

---@param source Source
---@return Network
local function parse_pace(source)
  local lines = text.pace_lines(source)
  local header = table.remove(lines, 1) or { number = 1, text = "" }
  local words = text.words(source, header)
  if #words ~= 4 or words[1] ~= "p" then
    text.refuse(source, header, "expected 'p tw VERTICES EDGES'")
  end
  local n, declared = table.unpack(text.numbers(source, header, words, 3))
  network.check_size(n)
  local parsed = network.new(
    n,
    list.map(lines, function(line)
      local ends = text.words(source, line)
      ends = text.numbers(source, line, ends, ends[1] == "e" and 2 or 1)
      if #ends ~= 2 then
        text.refuse(source, line, "expected the two ends of an edge, not %s", escape.quoted(line.text))
      elseif ends[1] == ends[2] then
        text.refuse(source, line, "vertex %s has a loop, and nobody ranks themselves", ends[1])
      end
      for _, v in ipairs(ends) do
        if v < 1 or v > n then
          text.refuse(source, line, "vertex %s does not match the vertex count of %d on line %d", v, n, header.number)
        end
      end
      return ends
    end)
  )
  if declared ~= #lines and declared ~= #parsed.edges then
    text.refuse(source, header, "the edge count is %s, but the file has %d edges", declared, #parsed.edges)
  end
  return parsed
end

---@param source Source
---@return "graph6"|"gr"|"edges"
local function detect(source)
  local first = text.pace_lines(source)[1]
  if first and first.text:find('^"?p"?[%s,;]+%S+[%s,;]+%S+[%s,;]+%S') then
    return "gr"
  end
  first = text.lines(source)[1].text:gsub("%s+#.*", "")
  local is_code = first:find("^[:&]?[?-~]+$") and (graph6_size(first) or not source.content:find("[,;\t]"))
  return (is_code or first:find("^>>")) and "graph6" or "edges"
end

---@class NetworkFile
---@field count integer
---@field get fun(index: integer): Network decodes on demand, since a stream may be long

---@class InputOptions
---@field input? "graph6"|"gr"|"edges"
---@field header? "yes"|"no"

--- Checks the whole file first, so that a fault in it comes before any result.
---@param path string
---@param options? InputOptions
---@return NetworkFile
function network_file.open(path, options)
  options = options or {}
  local source = text.read(path)
  if #text.lines(source) == 0 then
    errors.bad_input("%s holds no graph", source.name)
  end
  local format = options.input or detect(source)
  local codes = format == "graph6" and graph6_codes(source)
  local only = not codes and (format == "gr" and parse_pace(source) or edge_list.parse(source, options.header))
  local arguments = { "--graph", path }
  for _, option in ipairs({ "input", "header" }) do
    arguments = list.join(arguments, options[option] and { "--" .. option, options[option] } or {})
  end
  return {
    count = codes and #codes or 1,
    get = function(index)
      local found = only or decode_graph6(codes[index])
      found.name, found.arguments = found.name or source.name, arguments
      return found
    end,
  }
end

---@param path string
---@param options? InputOptions
---@return Network
function network_file.read_one(path, options)
  local file = network_file.open(path, options)
  if file.count ~= 1 then
    errors.bad_input("%s holds %d graphs, and one is needed here", escape.printable(path), file.count)
  end
  return file.get(1)
end

--- Reads "(1 2)(3 4 5)", with the vertices' names.
---@param base Network
---@param written string
---@return integer[][]
function network_file.parse_cycles(base, written)
  local source = text.decode(written, "--permutation")
  local masked = source.content:gsub('"[^"]*"', function(quoted)
    return ("_"):rep(#quoted)
  end)
  if masked:gsub("%([^()]*%)", ""):find("[^%s,]") then
    errors.bad_input("cannot read the permutation %s; write its cycles like (1 2)(3 4 5)", escape.quoted(written))
  end
  local cycles, by_name = {}, list.positions(base.names)
  for first, last in masked:gmatch("%(()[^()]*()%)") do
    local names = text.words(source, { number = 1, text = source.content:sub(first, last - 1) })
    cycles[#cycles + 1] = #names > 0
        and list.map(names, function(name)
          return by_name[name] or errors.bad_input("the permutation has %s, which is not a vertex", escape.quoted(name))
        end)
      or nil
  end
  return cycles
end

return network_file
