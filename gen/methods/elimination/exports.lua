-- The exports of one integral, and of p_n as a sum of them. The plain styles spell out each type.
local cycle_type = require "roomgen.model.cycle_type"
local errors = require "roomgen.base.errors"
local integrals = require "roomgen.emit.integrals"
local integrand = require "roomgen.model.integrand"
local list = require "roomgen.base.list"
local network = require "roomgen.model.network"

local exports = {}

local MAX_SUMMED = 20 -- people, for a source that spells out every type

local LONG = " e counts the cycles of length 4 or more."
local INTEGRAL = "over [0, 1] in each x_i, of the product of (1 - x_i x_j) over the edges i-j, times x_i for each "

---@param graph Graph
---@param keeps fun(v: integer): boolean
---@return string
local function vertices_where(graph, keeps)
  local vertices = list.filter(list.range(1, graph.n), keeps)
  return #vertices > 0 and table.concat(vertices, " ") or "none"
end

---@param plan Plan
---@param style string
---@return table[]
function exports.describe(plan, style)
  local graph = plan.graph
  if graph then
    return integrals.describe(plan, {
      { "Integral", INTEGRAL .. "long i. For a fixed i, x_i is 1 and is not integrated." },
      { "Cycles", network.describe_cycles(graph, graph.cycles) },
    }, {
      { "Long", vertices_where(graph, function(v)
        return graph.power[v] > 0
      end) },
      { "Fixed", vertices_where(graph, function(v)
        return graph.fixed[v]
      end) },
    })
  end
  local sum = "of (-1)^e P over the permutations of %d people whose cycles are all even%s;"
  return {
    { "Sum", sum:format(plan.people, plan.people % 2 == 1 and ", but for one fixed point" or "") .. LONG },
    { "Integral", "P is that " .. INTEGRAL .. "i on a cycle of length 3 or more. A fixed point's x is 1." },
    { "Edges", "all pairs that are not neighbours on a cycle" },
    { "Order", "along the cycles, " .. (style == "kernel" and "for all types at once" or "type by type") },
  }
end

---@param plan Plan
---@param types? CycleType[] of a sum; all by default
---@return Term[]
local function terms_of(plan, types)
  return plan.graph and { { graph = plan.graph, order = plan.order, weight = "1" } }
    or list.map(types or cycle_type.all(plan.people, "direct"), function(type)
      return { graph = integrand.of_type(type), order = list.range(1, type.n), weight = type:sign() * type:count() }
    end)
end

---@param plan Plan
---@return number
function exports.textbook_bytes(plan)
  local longest = not plan.graph and { cycle_type.new({ plan.people }) } or {}
  local terms = list.join(terms_of(plan, longest), (plan.people or 0) <= MAX_SUMMED and terms_of(plan) or {})
  return math.max(table.unpack(list.map(terms, integrals.textbook_bytes)))
end

---@param plan Plan
---@param style "textbook"|"gp"
---@return string
function exports.plain(plan, style)
  if style == "gp" and not plan.graph and plan.people > MAX_SUMMED then
    errors.over_limit("the gp style spells out every type, up to the limit of %d people", MAX_SUMMED)
  end
  return integrals.source(terms_of(plan), plan.order or list.range(1, plan.people), style)
end

return exports
