-- Tree decompositions in the PACE .td format, checked against a graph and turned into an order.
local list = require "roomgen.base.list"
local text = require "roomgen.read.text"

local decomposition = {}

---@param graph Graph
---@param source Input
---@return table<integer, integer>[] bags
---@return integer[][] tree each bag's neighbours
---@return integer ends of its edges, in all
local function parse(graph, source)
  local lines, bags, tree, ends, largest = source:lines(text.is_pace_comment), {}, {}, 0, 0
  local header = lines() or source:refuse(nil, "this is empty: it has no line 's td ...'")
  local head = text.words(source, header)
  source:refuse_if(#head ~= 5 or head[1] ~= "s" or head[2] ~= "td", header, "expected 's td BAGS SIZE VERTICES'")
  local count, size, vertices = table.unpack(text.numbers(source, header, 3))
  source:refuse_if(vertices ~= graph.n, header, "this is for %s vertices, and the graph has %d", vertices, graph.n)
  for line in lines do
    local is_bag = line.text:find('^"?b"?%f[%s,;%z]')
    local numbers = text.numbers(source, line, is_bag and 2 or 1)
    local is_faulty = is_bag and #numbers == 0 or not is_bag and #numbers ~= 2
    source:refuse_if(is_faulty, line, "expected a bag, 'b NUMBER VERTICES...', or a tree edge, 'BAG BAG'")
    for position, number in ipairs(numbers) do
      local is_vertex = is_bag and position > 1
      local highest = is_vertex and graph.n or count
      if number < 1 or number > highest then
        source:refuse(line, "%s %s is out of range 1 to %s", is_vertex and "vertex" or "bag", number, highest)
      elseif not is_bag then
        tree[number], ends = tree[number] or {}, ends + 1
        table.insert(tree[number], numbers[3 - position])
      end
    end
    if is_bag then
      local bag = table.remove(numbers, 1)
      bags[bag] = bags[bag] and source:refuse(line, "bag %d is repeated", bag) or list.positions(numbers)
    end
  end
  for bag = 1, count do
    largest = math.max(largest, #list.sorted_keys(bags[bag] or source:refuse(nil, "bag %d is missing", bag)))
  end
  source:refuse_if(largest ~= size, header, "by this the largest bag has %s vertices, but it has %d", size, largest)
  return bags, tree, ends
end

--- From the leaves to the last bag; a vertex goes with the highest bag that holds it, its `top`.
---@param graph Graph
---@param source Input
---@return integer[]
function decomposition.read_order(graph, source)
  local order, top, reached, bags, tree, ends = {}, {}, 0, parse(graph, source)
  local path, parent, tried = { #bags > 0 and #bags or nil }, { [#bags] = 0 }, {}
  while #path > 0 do -- no recursion, since a tree may be one long path
    local bag = path[#path]
    tried[bag] = (tried[bag] or 0) + 1
    local child = (tree[bag] or {})[tried[bag]]
    if child and not parent[child] then
      path[#path + 1], parent[child] = child, bag
    elseif not child then
      path[#path], reached = nil, reached + 1
      for _, v in ipairs(list.sorted_keys(bags[bag])) do
        if not (bags[parent[bag]] or {})[v] then
          top[v] = top[v] and source:refuse(nil, "the bags that hold vertex %d are not connected", v) or bags[bag]
          order[#order + 1] = v
        end
      end
    end
  end
  source:refuse_if(reached ~= #bags or ends ~= 2 * (#bags - 1), nil, "the edges between the bags do not form a tree")
  for v = 1, graph.n do
    top[v] = top[v] or source:refuse(nil, "vertex %d is missing from every bag", v)
  end
  for _, edge in ipairs(graph.edges) do
    local is_apart = not top[edge[1]][edge[2]] and not top[edge[2]][edge[1]]
    source:refuse_if(is_apart, nil, "no bag holds the graph's edge %d-%d", edge[1], edge[2])
  end
  return order
end

return decomposition
