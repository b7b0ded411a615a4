-- Writes a graph for other programs, by the name of the format.
local escape = require "roomgen.base.escape"
local integrand = require "roomgen.model.integrand"

local graph_text = {}

--- PACE .gr, for treewidth solvers.
---@param graph Graph
---@return string
function graph_text.gr(graph)
  local lines = { ("p tw %d %d"):format(graph.n, #graph.edges) }
  for _, edge in ipairs(graph.edges) do
    lines[#lines + 1] = edge[1] .. " " .. edge[2]
  end
  for v, name in ipairs(graph.names) do
    lines[#lines + 1] = name ~= tostring(v) and ("c vertex %d is %s"):format(v, escape.printable(name)) or nil
  end
  return table.concat(lines, "\n") .. "\n"
end

--- For Graphviz. A fixed point is a box.
---@param graph Graph
---@return string
function graph_text.dot(graph)
  local lines = { ("graph %s {"):format(escape.dot(integrand.title(graph))) }
  for v, name in ipairs(graph.names) do
    lines[#lines + 1] = ("  %d [label=%s%s];"):format(v, escape.dot(name), graph.fixed[v] and ", shape=box" or "")
  end
  for _, edge in ipairs(graph.edges) do
    lines[#lines + 1] = ("  %d -- %d;"):format(edge[1], edge[2])
  end
  return table.concat(lines, "\n") .. "\n}\n"
end

return graph_text
