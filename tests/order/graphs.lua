-- Seeded sparse networks, for the tests and the benchmark of the order search.
local list = require "roomgen.base.list"
local random = require "roomgen.base.random"
local roomgen = require "roomgen"

local graphs = {}

--- Pairs off `degree` stubs a vertex, until that gives no loop and no double edge.
function graphs.regular(n, degree, seed)
  local draw = random.new(seed)
  while true do
    local stubs, edges = {}, {}
    for stub = 1, degree * n do
      table.insert(stubs, draw(stub), stub % n + 1)
    end
    for index = 1, #stubs, 2 do
      edges[#edges + 1] = stubs[index] ~= stubs[index + 1] and { stubs[index], stubs[index + 1] } or nil
    end
    local network = roomgen.network(n, edges)
    if 2 * network.edge_count == #stubs then
      return network
    end
  end
end

function graphs.cubic(n, seed)
  return graphs.regular(n, 3, seed)
end

--- Random points in a square, and all their pairs with their squared distances.
local function scattered(n, seed)
  local draw, points, couples = random.new(seed), {}, {}
  for a = 1, n do
    points[a] = { x = draw(1 << 20), y = draw(1 << 20) }
    for b = 1, a - 1 do
      local dx, dy = points[a].x - points[b].x, points[a].y - points[b].y
      couples[#couples + 1] = { b, a, distance = dx * dx + dy * dy }
    end
  end
  return points, couples
end

--- Gabriel's planar graph: two points are joined if no other is in the circle that has them as its diameter.
function graphs.planar(n, seed)
  local points, couples = scattered(n, seed)
  local edges = list.filter(couples, function(couple)
    local a, b = points[couple[1]], points[couple[2]]
    for _, c in ipairs(points) do
      if (a.x - c.x) * (b.x - c.x) + (a.y - c.y) * (b.y - c.y) < 0 then
        return false
      end
    end
    return true
  end)
  return roomgen.network(n, edges)
end

--- The 5 n / 2 closest pairs of points are joined.
function graphs.geometric(n, seed)
  local _, couples = scattered(n, seed)
  table.sort(couples, function(a, b)
    return a.distance < b.distance
  end)
  return roomgen.network(n, table.move(couples, 1, 5 * n // 2, 1, {}))
end

--- In PACE's format, which keeps the numbers and the lone vertices.
function graphs.text(network)
  local lines = list.map(network.edges, function(edge)
    return table.concat(edge, " ")
  end)
  return ("p tw %d %d\n%s\n"):format(network.n, network.edge_count, table.concat(lines, "\n"))
end

return graphs
