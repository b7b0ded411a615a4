-- From whatever names an order to a checked list of all the vertices.
local errors = require "roomgen.base.errors"
local escape = require "roomgen.base.escape"
local heuristics = require "roomgen.order.heuristics"
local list = require "roomgen.base.list"
local network = require "roomgen.model.network"

local resolve = {}

local DEFAULTS = { order = "auto", seed = 1, minimize = "work", effort = 1 }

---@param graph Graph
---@param vertices any
---@param source string for messages
---@return integer[]
function resolve.checked(graph, vertices, source)
  if type(vertices) ~= "table" then
    errors.bad_input("%s must be a list of vertices, not %s", source, type(vertices))
  end
  local checked, seen = {}, {}
  for index, given in ipairs(vertices) do
    local v = type(given) == "number" and math.tointeger(given)
    if not v or v < 1 or v > graph.n then
      errors.bad_input(
        "%s: vertex %s is out of range; the vertices are 1 to %d",
        source,
        escape.brief(tostring(given)),
        graph.n
      )
    elseif seen[v] then
      errors.bad_input("%s: vertex %s is repeated", source, escape.brief(network.describe(graph, { v }, "")))
    end
    checked[index], seen[v] = v, true
  end
  local missing = list.filter(list.range(1, graph.n), function(v)
    return not seen[v]
  end)
  if #missing > 0 then
    errors.bad_input(
      #missing == 1 and "%s: vertex %s is missing" or "%s: vertices %s are missing",
      source,
      escape.brief(network.describe(graph, missing, ", "))
    )
  end
  return checked
end

---@generic T
---@param value T
---@return T
local function deep_copy(value)
  if type(value) ~= "table" then
    return value
  end
  local copy = {}
  for key, item in pairs(value) do
    copy[key] = key == "atlas" and item or deep_copy(item) -- a large cache, which only grows
  end
  return setmetatable(copy, getmetatable(value))
end

--- Any heuristic but our default gets a copy of the graph: whatever it does to that cannot change the integral.
---@param graph Graph
---@param options OrderOptions checked
---@return integer[]
function resolve.order(graph, options)
  options = list.with(DEFAULTS, options)
  local given, source = options.order, "the order"
  if type(given) == "string" then
    source = "the order " .. escape.quoted(given)
    given = heuristics.named(given) or require("roomgen.order.order_file").read(graph, given)
  end
  if type(given) == "function" then
    given = given(options.order == "auto" and graph or deep_copy(graph), options)
  end
  return resolve.checked(graph, given, source)
end

---@param graph Graph
---@param options OrderOptions checked
---@return integer[][] orders that take little memory
function resolve.lean_orders(graph, options)
  return list.map(heuristics.lean(graph, list.with(DEFAULTS, options)), function(order)
    return resolve.checked(graph, order, "a lean order")
  end)
end

return resolve
