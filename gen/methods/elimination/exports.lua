-- The exports of one integral, and of p_n as a sum of them. The plain styles spell out each type.
local cycle_type = require "roomgen.model.cycle_type"
local errors = require "roomgen.base.errors"
local integrals = require "roomgen.emit.integrals"
local integrand = require "roomgen.model.integrand"
local list = require "roomgen.base.list"
local types = require "roomgen.methods.elimination.types"

local exports = {}

local MAX_SUMMED = 20 -- people, for a source that spells out every type

local INTEGRAL = "over [0, 1] in each x_i, of the product of (1 - x_i x_j) over the edges i-j, times x_i for each "
local SWEEP = "After each person there are three polynomials, each a sum over all the ways so far: closed, between"
  .. " cycles; open, inside a longer cycle; and half, with a cycle's last person to go. With r people left, the moves"
  .. " and their factors are: pair, r-1, from closed to half; open, (r-1)(r-2), from closed to open; go on,"
  .. " -(r-2), from open to open; close, only for even r, from open to half; and finish, from half to closed. The"
  .. " factors count the choices of the next people, and give the sign."
local SWEEP_FIXED = " The fixed point is not among the r: it gives each of them the factor 1 - x, and the first move"
  .. " the factor %d for its choice."

---@param graph Graph
---@param keeps fun(v: integer): boolean
---@return string
local function vertices_where(graph, keeps)
  local vertices = list.filter(list.range(1, graph.n), keeps)
  return #vertices > 0 and table.concat(vertices, " ") or "none"
end

---@param plan Plan of one integral
---@return table[]
local function describe_integral(plan)
  local graph = assert(plan.graph)
  local cycles = list.map(graph.cycles, function(cycle)
    return "(" .. table.concat(cycle, " ") .. ")"
  end)
  return integrals.describe(plan, {
    { "Value", "the probability that the permutation with the cycles below is stable. " .. integrals.SOURCE },
    {
      "Integral",
      INTEGRAL
        .. "long i, which is on a cycle of length 3 or more. For a fixed i, x_i is 1 and is not integrated. An edge"
        .. " joins two people who rank each other and are not neighbours on a cycle. The x_i go in the order below.",
    },
    { "Cycles", table.concat(cycles) },
  }, {
    { "Long", vertices_where(graph, function(v)
      return graph.power[v] > 0
    end) },
    { "Fixed", vertices_where(graph, function(v)
      return graph.fixed[v]
    end) },
  })
end

---@param plan Plan
---@param style string
---@return table[]
function exports.describe(plan, style)
  if plan.graph then
    return describe_integral(plan)
  end
  local n, is_complement = plan.people, plan.method == "complement"
  local which = is_complement and "that have an odd cycle of length 3 or more, and at most one fixed point"
    or "whose cycles are all even" .. (n % 2 == 1 and ", but for one fixed point" or "")
  local terms = "The c(a) permutations of a cycle type a have the same P, so there is one term for each type, with the"
    .. (" weight %s(-1)^e c(a)."):format(is_complement and "-" or "")
    .. (style == "kernel" and " Types that begin alike may share their first steps." or "")
  return {
    {
      "Value",
      ("the probability that %d people have a stable matching%s. "):format(n, n % 2 == 1 and ", with one alone" or "")
        .. integrals.SOURCE,
    },
    {
      "Sum",
      ("p_%d is %sthe sum of (-1)^e P over the permutations %s; e counts the even cycles of length 4 or more."):format(
        n,
        is_complement and "1 minus " or "",
        which
      ),
    },
    { "Integral", "P is that " .. INTEGRAL .. "i on a cycle of length 3 or more. A fixed point's x is 1." },
    { "Edges", "all pairs that are not neighbours on a cycle" },
    style == "kernel" and not plan.sum and { "Sweep", SWEEP .. (n % 2 == 1 and SWEEP_FIXED:format(n) or "") }
      or { "Terms", terms .. " People are numbered along the cycles, the shortest first, and go in that order." },
  }
end

---@param type CycleType
---@param weight Rational|integer
---@return Term
local function term_of(type, weight)
  return { graph = integrand.of_type(type), order = list.range(1, type.n), weight = weight }
end

--- The sweep adds up the terms of the direct sum.
---@param plan Plan
---@return Term[]
local function terms_of(plan)
  if plan.graph then
    return { { graph = plan.graph, order = plan.order, weight = 1 } }
  end
  local sum, terms = plan.sum or types.sum(plan.people, "direct"), {}
  for index, type in ipairs(sum.types) do
    terms[index] = term_of(type, sum.weights[index])
  end
  return terms
end

---@param plan Plan
---@return number
function exports.textbook_bytes(plan)
  local terms = (plan.people or 0) <= MAX_SUMMED and terms_of(plan) or { term_of(cycle_type.new { plan.people }, 1) }
  return math.max(0, table.unpack(list.map(terms, integrals.textbook_bytes)))
end

---@param plan Plan
---@param style "textbook"|"gp"
---@return string
function exports.plain(plan, style)
  if style == "gp" and not plan.graph and plan.people > MAX_SUMMED then
    errors.over_limit("the gp style spells out every type, up to the limit of %d people", MAX_SUMMED)
  end
  return integrals.source(terms_of(plan), plan.order or list.range(1, plan.people), style, plan.method == "complement")
end

return exports
