-- The classical view of elimination, where a variable's neighbours become a clique as it goes.
-- Fixed points are not variables, and count for nothing here. On a thin graph, all of this takes
-- about linear time.
local heap = require "roomgen.base.heap"
local list = require "roomgen.base.list"

local treewidth = {}

-- Pairs that a heuristic may look at. A graph that takes more is far too wide for any order, and
-- should be refused soon.
local PATIENCE = 2e7

--- The most neighbours that a variable has when it goes. They pass on to the first of them to go.
---@param graph Graph
---@param order integer[]
---@return integer
function treewidth.width(graph, order)
  local position, inherited, width = list.positions(order), {}, 0
  for index, v in ipairs(order) do
    local later, count, heir = inherited[v] or {}, 0, nil
    for _, w in ipairs(graph.links[v] or {}) do
      later[w] = position[w] > index or nil
    end
    later[v], inherited[v] = nil, nil
    for w in pairs(later) do
      count, heir = count + 1, heir and position[heir] < position[w] and heir or w
    end
    if heir then
      inherited[heir] = inherited[heir] and list.with(later, inherited[heir]) or later
    end
    width = math.max(width, count)
  end
  return width
end

--- The most coefficients in one dense array, if each vertex's factors are multiplied in just
--- before it goes. Here a fixed point is a variable like any other, as in the textbook export.
---@param graph Graph
---@param order integer[]
---@return number
function treewidth.expansion(graph, order)
  local sizes, gone, largest = {}, {}, 1.0
  for _, x in ipairs(order) do
    sizes[x], gone[x] = #graph.neighbours[x] + 1, true
    for _, y in ipairs(graph.neighbours[x]) do
      sizes[y] = not gone[y] and (sizes[y] or 1) + 1 or nil
    end
    local size = 1.0
    for _, v in ipairs(list.sorted_keys(sizes)) do
      size = size * sizes[v]
    end
    largest, sizes[x] = math.max(largest, size), nil
    if largest == math.huge then
      break
    end
  end
  return largest
end

---@class Filling the graph as its variables go
---@field rows table<integer, table<integer, boolean>>
---@field degree table<integer, integer>
---@field fill? table<integer, integer> the pairs of a variable's neighbours that are not adjacent
---@field changed table<integer, boolean>
---@field patience number

---@param self Filling
---@param a integer
---@param b integer
local function add_edge(self, a, b)
  local rows, degree, fill, common = self.rows, self.degree, self.fill, 0
  if fill then
    local fewer, more = rows[a], rows[b]
    if degree[a] > degree[b] then
      fewer, more = more, fewer
    end
    for c in pairs(fewer) do
      if more[c] then
        fill[c], self.changed[c], common = fill[c] - 1, true, common + 1
      end
    end
    fill[a], fill[b] = fill[a] + degree[a] - common, fill[b] + degree[b] - common
    self.patience = self.patience - math.min(degree[a], degree[b])
  end
  rows[a][b], rows[b][a], degree[a], degree[b] = true, true, degree[a] + 1, degree[b] + 1
end

---@param self Filling
---@param v integer
local function eliminate(self, v)
  local rows, neighbours = self.rows, list.sorted_keys(self.rows[v])
  for i, a in ipairs(neighbours) do
    for j = i + 1, #neighbours do
      if not rows[a][neighbours[j]] then
        add_edge(self, a, neighbours[j])
      end
    end
  end
  for _, a in ipairs(neighbours) do
    if self.fill then
      self.fill[a] = self.fill[a] - (self.degree[a] - #neighbours)
    end
    rows[a][v], self.degree[a], self.changed[a] = nil, self.degree[a] - 1, true
  end
  rows[v], self.changed[v], self.patience = nil, nil, self.patience - #neighbours * #neighbours / 2
end

--- Takes the variable of the lowest score again and again; a tie goes to the lowest number.
---@param graph Graph
---@param score "degree"|"fill"
---@return integer[]
local function greedily(graph, score)
  local self = { rows = {}, degree = {}, fill = score == "fill" and {} or nil, changed = {}, patience = PATIENCE }
  for _, v in ipairs(graph.variables) do
    self.rows[v], self.degree[v], self[score][v], self.changed[v] = {}, 0, 0, true
  end
  for _, v in ipairs(graph.variables) do
    for _, w in ipairs(graph.links[v]) do
      if w > v and self.patience > 0 then
        add_edge(self, v, w)
      end
    end
  end
  local queue, order = heap.new(), {}
  while #order < #graph.variables and self.patience > 0 do
    for v in pairs(self.changed) do
      queue:set(v, self[score][v])
    end
    order[#order + 1], self.changed = queue:pop(), {}
    eliminate(self, order[#order])
  end
  return list.join(order, list.sorted_keys(self.rows))
end

---@param graph Graph
---@return integer[] variables
function treewidth.min_degree(graph)
  return greedily(graph, "degree")
end

---@param graph Graph
---@return integer[] variables
function treewidth.min_fill(graph)
  return greedily(graph, "fill")
end

--- Tarjan and Yannakakis's search: fills the order from its end, each time with the variable
--- that has the most neighbours there; a tie goes to the highest number.
---@param graph Graph
---@return integer[] variables
function treewidth.max_cardinality(graph)
  local queue, order = heap.new(), {}
  for _, v in ipairs(graph.variables) do
    queue:set(-v, 0)
  end
  for position = #graph.variables, 1, -1 do
    order[position] = -queue:pop()
    for _, w in ipairs(graph.links[order[position]]) do
      if queue.scores[-w] then
        queue:set(-w, queue.scores[-w] - 1)
      end
    end
  end
  return order
end

--- The variables that are farthest from `root`, those with the fewest neighbours first.
---@param graph Graph
---@param root integer
---@return integer[]
local function far_side(graph, root)
  local queue, distance = { root }, { [root] = 0 }
  for _, v in ipairs(queue) do
    for _, w in ipairs(graph.links[v]) do
      queue[#queue + 1], distance[w] = not distance[w] and w or nil, distance[w] or distance[v] + 1
    end
  end
  local side = list.filter(queue, function(v)
    return distance[v] == distance[queue[#queue]]
  end)
  table.sort(side, function(a, b)
    return #graph.links[a] < #graph.links[b] or #graph.links[a] == #graph.links[b] and a < b
  end)
  return side
end

--- Grows one piece from a far end, so that no pieces have to be multiplied. Next goes the neighbour
--- of the piece that brings the fewest new ones; a tie goes to the one that has waited longest.
---@param graph Graph
---@param from_side? boolean start from the whole far side, as suits a board, not from one corner
---@param first? integer a variable to start from, in place of a far end
---@return integer[] variables
function treewidth.min_front(graph, from_side, first)
  local queue, order, arrival, touched_around, arrivals = heap.new(), {}, {}, {}, 0
  ---@param v integer
  local function touch(v)
    arrivals, arrival[v] = arrivals + 1, arrivals
    queue:set(v, (#graph.links[v] - (touched_around[v] or 0)) * graph.n + arrival[v])
    for _, w in ipairs(graph.links[v]) do
      touched_around[w] = (touched_around[w] or 0) + 1
      if queue.scores[w] then
        queue:set(w, queue.scores[w] - graph.n)
      end
    end
  end
  for _, root in ipairs(list.join({ first }, graph.variables)) do
    if not arrival[root] then
      local side = root == first and { root } or far_side(graph, far_side(graph, root)[1])
      list.map(from_side and side or { side[1] }, touch)
    end
    for v in queue.pop, queue do
      order[#order + 1] = v
      for _, w in ipairs(graph.links[v]) do
        if not arrival[w] then
          touch(w)
        end
      end
    end
  end
  return order
end

return treewidth
