-- The classical view of elimination, where a variable's neighbours become a clique as it goes.
-- Fixed points are not variables, and count for nothing here.
local list = require "roomgen.base.list"

local treewidth = {}

---@alias Adjacency table<integer, table<integer, boolean>>

---@param graph Graph
---@return Adjacency
local function adjacency_of(graph)
  local adjacency = {}
  for _, v in ipairs(graph.variables) do
    adjacency[v] = {}
    for _, w in ipairs(graph.links[v]) do
      adjacency[v][w] = true
    end
  end
  return adjacency
end

---@param adjacency Adjacency
---@param v integer
---@return integer[] neighbours
local function eliminate(adjacency, v)
  local neighbours = list.sorted_keys(adjacency[v])
  for _, a in ipairs(neighbours) do
    local row = adjacency[a]
    for _, b in ipairs(neighbours) do
      row[b] = true
    end
    row[a], row[v] = nil, nil
  end
  adjacency[v] = nil
  return neighbours
end

--- The most neighbours that a variable has when it goes.
---@param graph Graph
---@param order integer[]
---@return integer
function treewidth.width(graph, order)
  local adjacency, width = adjacency_of(graph), 0
  for _, v in ipairs(order) do
    width = math.max(width, adjacency[v] and #eliminate(adjacency, v) or 0)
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
    for v = 1, graph.n do
      size = size * (sizes[v] or 1)
    end
    largest, sizes[x] = math.max(largest, size), nil
  end
  return largest
end

--- Takes the variable of the lowest score again and again; a tie goes to the lowest number.
---@param graph Graph
---@param score fun(adjacency: Adjacency, v: integer): number
---@return integer[]
local function greedily(graph, score)
  local adjacency, scores, order = adjacency_of(graph), {}, {}
  while #order < #graph.variables do
    local best
    for _, v in ipairs(graph.variables) do
      if adjacency[v] then
        scores[v] = scores[v] or score(adjacency, v)
        best = best and scores[best] <= scores[v] and best or v
        if scores[best] == 0 then
          break
        end
      end
    end
    order[#order + 1] = best
    for _, neighbour in ipairs(eliminate(adjacency, best)) do
      scores[neighbour] = nil
      for second in pairs(adjacency[neighbour]) do
        scores[second] = nil
      end
    end
  end
  return order
end

---@param graph Graph
---@return integer[] variables
function treewidth.min_degree(graph)
  return greedily(graph, function(adjacency, v)
    local degree = 0
    for _ in pairs(adjacency[v]) do
      degree = degree + 1
    end
    return degree
  end)
end

---@param graph Graph
---@return integer[] variables
function treewidth.min_fill(graph)
  return greedily(graph, function(adjacency, v)
    local fill, neighbours = 0, list.sorted_keys(adjacency[v])
    for i = 1, #neighbours do
      local row = adjacency[neighbours[i]]
      for j = i + 1, #neighbours do
        fill = row[neighbours[j]] and fill or fill + 1
      end
    end
    return fill
  end)
end

--- Tarjan and Yannakakis's search: fills the order from its end, each time with the variable
--- that has the most neighbours there.
---@param graph Graph
---@return integer[] variables
function treewidth.max_cardinality(graph)
  local order, placed, weight = {}, {}, {}
  for position = #graph.variables, 1, -1 do
    local best
    for _, v in ipairs(graph.variables) do
      if not placed[v] and (not best or (weight[v] or 0) >= (weight[best] or 0)) then
        best = v
      end
    end
    order[position], placed[best] = best, true
    for _, w in ipairs(graph.links[best]) do
      weight[w] = (weight[w] or 0) + 1
    end
  end
  return order
end

return treewidth
