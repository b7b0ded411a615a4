-- One kernel for the P(a) of many types. In their natural orders, types that begin alike share those steps.
local budget = require "roomgen.run.budget"
local cycle_type = require "roomgen.model.cycle_type"
local integral = require "roomgen.plan.integral"
local integrand = require "roomgen.model.integrand"
local list = require "roomgen.base.list"
local plan_builder = require "roomgen.plan.builder"

local types = {}

---@class Sum how p_n follows from a plan's results: the constant, plus each result times its weight
---@field title string
---@field constant integer
---@field types CycleType[] one for each result
---@field weights Rational[]

---@param n integer
---@param name "direct"|"complement"
---@param terms? CycleType[] all of that sum by default
---@return Sum
function types.sum(n, name, terms)
  terms = terms or cycle_type.all(n, name)
  local weights = list.map(terms, function(type)
    return (name == "direct" and 1 or -1) * type:sign() * type:count()
  end)
  return { title = "p_" .. n, constant = name == "direct" and 0 or 1, types = terms, weights = weights }
end

---@class TypesSettings: Settings
---@field order_of? fun(graph: Graph): integer[]
---@field needs_no_steps? boolean only the terms of a sum matter

---@param asked Question the table, or one of the sums
---@param settings Settings completed
---@return Plan
function types.plan(asked, settings)
  ---@cast settings TypesSettings
  local n, sum = asked.n, asked.sum
  ---@param planned CycleType[]
  ---@param shares boolean
  ---@return Plan
  local function plan_all(planned, shares)
    local builder = plan_builder.new(("the %s for n = %d"):format(sum and sum .. " sum" or "table", n), shares)
    for _, type in ipairs(planned) do
      local graph = integrand.of_type(type)
      integral.add(builder, graph, settings.order_of and settings.order_of(graph) or list.range(1, n))
    end
    builder.plan.method, builder.plan.people = sum, n
    if sum then
      builder.plan.sum, builder.plan.arguments = types.sum(n, sum, planned), { "--prob", tostring(n), "--method", sum }
    end
    return builder:finish()
  end
  -- A large n has too many types to list quickly, so try one long cycle first.
  local whole = cycle_type.new({ n })
  local longest = sum and whole:sum() ~= sum and n > 2 and cycle_type.new({ 1, n - 1 }) or whole
  local first = plan_all({ longest }, false)
  budget.check(first, settings)
  local all = cycle_type.all(n, sum)
  if sum and settings.needs_no_steps then -- a plain export spells out the terms itself
    return list.with(first, { sum = types.sum(n, sum, all) })
  end
  local shared = plan_all(all, true)
  return budget.fits(shared, settings) and shared or plan_all(all, false) -- sharing keeps more messages alive
end

return types
