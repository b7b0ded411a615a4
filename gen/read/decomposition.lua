-- Tree decompositions in the PACE .td format, checked against a graph and turned into an order.
local errors = require "roomgen.base.errors"
local list = require "roomgen.base.list"
local text = require "roomgen.read.text"

local decomposition = {}

---@class Decomposition
---@field bags table<integer, boolean>[]
---@field tree integer[][] each bag's neighbours
---@field links integer how many edges the tree has

---@param graph Graph
---@param source Input
---@param line? Line
---@return integer bags
---@return integer size of the largest
local function read_header(graph, source, line)
  local words = text.words(source, line or errors.bad_input("%s is empty: it has no line 's td ...'", source.name))
  if #words ~= 5 or words[1] ~= "s" or words[2] ~= "td" then
    source:refuse(line, "expected 's td BAGS SIZE VERTICES'")
  end
  local bags, size, vertices = table.unpack(text.numbers(source, line, words, 3))
  if vertices ~= graph.n then
    source:refuse(line, "this decomposition is for %s vertices, and the graph has %d", vertices, graph.n)
  end
  return bags, size
end

---@param graph Graph
---@param source Input
---@return Decomposition
local function parse(graph, source)
  local lines = source:lines(text.is_pace_comment)
  local header, largest = lines(), 0
  local count, size = read_header(graph, source, header)
  local self = { bags = {}, tree = {}, links = 0 }
  for line in lines do
    local words = text.words(source, line)
    local is_bag = words[1] == "b"
    local numbers = text.numbers(source, line, words, is_bag and 2 or 1)
    if is_bag and #numbers == 0 or not is_bag and #numbers ~= 2 then
      source:refuse(line, "expected a bag, 'b NUMBER VERTICES...', or a tree edge, 'BAG BAG'")
    end
    for position, number in ipairs(numbers) do
      local is_vertex = is_bag and position > 1
      local highest = is_vertex and graph.n or count
      if number < 1 or number > highest then
        source:refuse(line, "%s %s is out of range 1 to %s", is_vertex and "vertex" or "bag", number, highest)
      end
    end
    if is_bag then
      local bag = table.remove(numbers, 1)
      self.bags[bag] = self.bags[bag] and source:refuse(line, "bag %d is repeated", bag) or list.positions(numbers)
      largest = math.max(largest, #list.sorted_keys(self.bags[bag]))
    else
      for side = 1, 2 do
        self.tree[numbers[side]] = self.tree[numbers[side]] or {}
        table.insert(self.tree[numbers[side]], numbers[3 - side])
      end
      self.links = self.links + 1
    end
  end
  for bag = 1, count do
    if not self.bags[bag] then
      errors.bad_input("%s: bag %d is missing", source.name, bag)
    end
  end
  if largest ~= size then
    source:refuse(header, "this says that the largest bag has %s vertices, but it has %d", size, largest)
  end
  return self
end

--- From the leaves to the last bag; a vertex goes with the highest bag that holds it.
---@param self Decomposition
---@param source Input
---@return integer[] order
---@return table<integer, integer> top each vertex's highest bag
local function peel(self, source)
  local order, top, reached = {}, {}, 0
  local path, parent, tried = { #self.bags > 0 and #self.bags or nil }, { [#self.bags] = 0 }, {}
  while #path > 0 do -- no recursion, since a tree may be one long path
    local bag = path[#path]
    tried[bag] = (tried[bag] or 0) + 1
    local child = (self.tree[bag] or {})[tried[bag]]
    if child and not parent[child] then
      path[#path + 1], parent[child] = child, bag
    elseif not child then
      path[#path], reached = nil, reached + 1
      for _, v in ipairs(list.sorted_keys(self.bags[bag])) do
        if not (self.bags[parent[bag]] or {})[v] then
          if top[v] then
            errors.bad_input("%s: the bags that hold vertex %d are not connected", source.name, v)
          end
          order[#order + 1], top[v] = v, bag
        end
      end
    end
  end
  if reached ~= #self.bags or self.links ~= #self.bags - 1 then
    errors.bad_input("%s: the edges between the bags do not form a tree", source.name)
  end
  return order, top
end

---@param graph Graph
---@param source Input
---@return integer[]
function decomposition.read_order(graph, source)
  local self = parse(graph, source)
  local order, top = peel(self, source)
  for v = 1, graph.n do
    if not top[v] then
      errors.bad_input("%s: vertex %d is missing from every bag", source.name, v)
    end
  end
  for _, edge in ipairs(graph.edges) do
    local a, b = edge[1], edge[2]
    if not self.bags[top[a]][b] and not self.bags[top[b]][a] then
      errors.bad_input("%s: no bag holds the graph's edge %d-%d", source.name, a, b)
    end
  end
  return order
end

return decomposition
