-- Elimination of one integral, the sums of those over the types, and the sweep over all at once. See docs/method.md.
local SECONDS_A_TERM = 1.5e-11

---@param asked Question
---@return number
local function seconds(asked)
  local is_zero = asked.type and (asked.type.counts[1] or 0) > 1
  return is_zero and 0 or SECONDS_A_TERM * asked.n ^ 4 * 2 ^ asked.n
end

---@param name string
---@param summary string
---@return Method
local function of_probability(name, summary)
  return {
    name = name,
    summary = summary,
    kinds = { prob = true, total = name == "sweep" },
    refusal = function(asked)
      return asked.odd_cycles and "--odd-cycles cannot go with the method " .. name
        or asked.edge_probability and "an edge probability cannot go with the method " .. name
        or (asked.sum or "sweep") ~= name and "its terms are not asked for"
    end,
    seconds = seconds,
    plan = function(asked, settings)
      if asked.sum then
        return require("roomgen.methods.elimination.types").plan(asked, settings)
      end
      return require("roomgen.methods.elimination.sweep")[asked.kind == "total" and "total" or "probability"](asked.n)
    end,
    exports = "roomgen.methods.elimination.exports",
  }
end

---@type Method[]
return {
  of_probability("sweep", "all types in one pass"),
  of_probability("direct", "the sum over the types without long odd cycles"),
  of_probability("complement", "1 minus the sum over the others"),
  {
    name = "elimination",
    summary = "for any integral, in any order",
    kinds = { integral = true, table = true },
    seconds = seconds,
    plan = function(asked, settings)
      if asked.kind == "table" then
        return require("roomgen.methods.elimination.types").plan(asked, settings)
      end
      local graph = asked.graph or require("roomgen.model.integrand").of_type(asked.type)
      return require("roomgen.run.fitting_order").plan(graph, settings, require("roomgen.plan.integral").plan)
    end,
    exports = "roomgen.methods.elimination.exports",
  },
}
