-- Random networks, and a way to read a text as a pipe might deliver it.
local console = require "roomgen.base.console"
local list = require "roomgen.base.list"
local native = require "roomgen.native"
local network_file = require "roomgen.read.network_file"
local roomgen = require "roomgen"

local samples = {}

local PLAIN = { "Ivy", "Jon", "Kit", "Lou", "Max", "Zoë", "c", "p", "x_1", "Bo", "Cy", "7up" }
local AWKWARD =
  { "Ann Lee", "O'Neil, Pat", 'say "hi" now', "a&b <c>", "#5", "a;b", "x:y", "(1, 2)", "50%", "😀", "--x" }

--- Connected, and with a triangle, so that no vertex is left out of a list of edges.
function samples.random_network(draw, kind)
  local n, edges = 4 + draw(5), { { 1, 2 }, { 2, 3 }, { 1, 3 } }
  for v = 4, n do
    for _ = 1, draw(3) do
      edges[#edges + 1] = { draw(v - 1), v }
    end
  end
  local style, offset, names = kind == "none" and 1 or draw(3), kind == "none" and 0 or draw(3) - 2, {}
  local pool = list.join(PLAIN, kind == "any" and style == 3 and AWKWARD or {})
  for v = 1, n do
    names[v] = style == 1 and tostring(v + offset) or table.remove(pool, draw(#pool))
  end
  return roomgen.network(n, edges, names)
end

--- The number of people, and the pairs by name.
function samples.pairs_of(network)
  local named = list.map(network.edges, function(edge)
    local a, b = network.names[edge[1]], network.names[edge[2]]
    return a < b and a .. " ~ " .. b or b .. " ~ " .. a
  end)
  table.sort(named)
  return network.n .. ": " .. table.concat(named, " | ")
end

--- As pcall, with that content on standard input. `piece` says how many bytes arrive next.
function samples.delivered(content, piece, action, ...)
  local remark, read_some, at = console.remark, native.read_some, 1
  console.remark = function() end
  native.read_some = function()
    local bytes = content:sub(at, piece and at + piece() - 1 or -1)
    at = at + #bytes
    return bytes ~= "" and bytes or nil
  end
  local succeeded, result = pcall(action, ...)
  console.remark, native.read_some = remark, read_some
  return succeeded, result
end

--- Gives true and the networks, or false and the error.
function samples.read(content, options, piece)
  return samples.delivered(content, piece, function()
    local networks = {}
    for network in network_file.each("-", options) do
      networks[#networks + 1] = network
    end
    return networks
  end)
end

return samples
