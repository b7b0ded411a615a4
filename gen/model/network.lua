-- Plain undirected graphs with named vertices: who may rank whom.
local errors = require "roomgen.base.errors"
local escape = require "roomgen.base.escape"
local list = require "roomgen.base.list"
local native = require "roomgen.native"

local network = { MAX_VERTICES = native.max_people }

---@class Network
---@field n integer
---@field names string[]
---@field edges integer[][] pairs i < j, sorted
---@field neighbours integer[][] ascending
---@field adjacent table<integer, boolean>[]
---@field name? string for reports
---@field arguments string[] that name it on the command line

---@param n number
function network.check_size(n)
  if n > network.MAX_VERTICES then
    errors.over_limit("%.15g vertices are over the limit of %d", n, network.MAX_VERTICES)
  end
end

--- An edge may be given twice, and in either direction.
---@param n integer
---@param edges integer[][]
---@param names? string[] "1" to "n" by default
---@return Network
function network.new(n, edges, names)
  network.check_size(n)
  local self = { n = n, edges = {}, neighbours = {}, adjacent = {}, arguments = {} }
  self.names = names or list.map(list.range(1, n), tostring)
  for v = 1, n do
    self.adjacent[v] = {}
  end
  for _, edge in ipairs(edges) do
    local a, b = edge[1], edge[2]
    if a == b or not self.adjacent[a] or not self.adjacent[b] then
      errors.bad_input("an edge joins two different vertices from 1 to %d, not %s and %s", n, a, b)
    end
    self.adjacent[a][b], self.adjacent[b][a] = true, true
  end
  for v = 1, n do
    self.neighbours[v] = list.sorted_keys(self.adjacent[v])
    for _, w in ipairs(self.neighbours[v]) do
      self.edges[#self.edges + 1] = w > v and { v, w } or nil
    end
  end
  return self
end

---@param n integer
---@return Network
function network.complete(n)
  local edges = {}
  for a = 1, n do
    for b = a + 1, n do
      edges[#edges + 1] = { a, b }
    end
  end
  return network.new(n, edges)
end

--- The connected components, each numbered afresh in breadth-first order.
---@param self Network
---@return Network[]
function network.components(self)
  local components, number = {}, {}
  for root = 1, self.n do
    if not number[root] then
      local queue, edges = { root }, {}
      number[root] = 1
      for _, v in ipairs(queue) do
        for _, w in ipairs(self.neighbours[v]) do
          if not number[w] then
            queue[#queue + 1] = w
            number[w] = #queue
          end
          edges[#edges + 1] = w > v and { number[v], number[w] } or nil
        end
      end
      components[#components + 1] = network.new(#queue, edges)
    end
  end
  return components
end

--- The edges' ends in one flat list, as the host takes them.
---@param self Network
---@return integer[]
function network.ends(self)
  local ends = {}
  for index, edge in ipairs(self.edges) do
    ends[2 * index - 1], ends[2 * index] = edge[1], edge[2]
  end
  return ends
end

--- Names, quoted where a reader of the list would need it.
---@param self Network
---@param vertices integer[]
---@param separator string
---@return string
function network.describe(self, vertices, separator)
  return table.concat(
    list.map(vertices, function(v)
      return escape.name(self.names[v])
    end),
    separator
  )
end

--- Names for JSON: numbers if all of the graph's are plain numbers, else strings.
---@param self Network
---@param vertices integer[]
---@return (integer|string)[]
function network.labels(self, vertices)
  local numbered = #list.filter(self.names, function(name)
    return #name > 15 or not (name == "0" or name:find("^[1-9]%d*$"))
  end) == 0
  return list.map(vertices, function(v)
    return numbered and tonumber(self.names[v]) or self.names[v]
  end)
end

--- As in "(1 2)(3 4 5)".
---@param self Network
---@param cycles integer[][]
---@return string
function network.describe_cycles(self, cycles)
  return table.concat(list.map(cycles, function(cycle)
    return "(" .. network.describe(self, cycle, " ") .. ")"
  end))
end

return network
