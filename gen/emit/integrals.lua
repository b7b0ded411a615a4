-- Integrals as a referee reads them: described in a header, and spelled out factor by factor in C or for PARI/GP.
local escape = require "roomgen.base.escape"
local integrand = require "roomgen.model.integrand"
local list = require "roomgen.base.list"
local template = require "roomgen.emit.template"
local treewidth = require "roomgen.model.treewidth"

local integrals = {}

local BYTES_A_COEFFICIENT = 112 -- two arrays of short GMP integers

---@class Term
---@field graph Graph
---@field order integer[]
---@field weight Rational|integer a whole number

--- How each language spells the statements. `integrate` goes by the exponent of x.
local DIALECTS = {
  textbook = {
    variable = "%d",
    start = "  start(); /* %s */",
    factor = "  multiply(%s, %s);",
    integrate = { [0] = "  integrate(%s, 0);", "  integrate(%s, 1);" },
    fix = "  set_to_one(%s);",
    finish = '  add_to(total, "%s");',
  },
  gp = {
    variable = "x%d",
    start = "f = 1; /* %s */",
    factor = "f *= 1 - %s * %s;",
    integrate = { [0] = "f = integral(f, %s);", "f = integral(%s * f, %s);" },
    fix = "f = subst(f, %s, 1);",
    finish = "total += %s * simplify(f);",
  },
}

--- Each vertex's factors come in just before it goes.
---@param terms Term[]
---@param order integer[] of all their vertices
---@param style "textbook"|"gp"
---@param from_one? boolean the terms are added to 1
---@return string
function integrals.source(terms, order, style, from_one)
  local dialect = DIALECTS[style]
  local lines = from_one and { dialect.start:format("the 1"), dialect.finish:format(1) } or {}
  ---@param v integer
  ---@return string
  local function variable(v)
    return dialect.variable:format(v)
  end
  for _, term in ipairs(terms) do
    local graph, position = term.graph, list.positions(term.order)
    lines[#lines + 1] = dialect.start:format(escape.comment(integrand.title(graph)))
    for _, v in ipairs(term.order) do
      local x = variable(v)
      for _, w in ipairs(graph.neighbours[v]) do
        lines[#lines + 1] = position[w] > position[v] and dialect.factor:format(x, variable(w)) or nil
      end
      lines[#lines + 1] = (graph.fixed[v] and dialect.fix or dialect.integrate[graph.power[v]]):format(x, x, x)
    end
    lines[#lines + 1] = dialect.finish:format(term.weight)
  end
  return template.fill(style == "gp" and "gp/script.gp.in" or "c/textbook.c.in", {
    variables = style == "gp" and table.concat(list.map(order, variable), ", ") or #order,
    statements = table.concat(lines, "\n"),
  }) .. (style == "gp" and "" or template.fill("c/export_main.c", {}))
end

--- What the textbook source would hold at its peak, for one integral or for p(G).
---@param term Term|Plan
---@return number bytes
function integrals.textbook_bytes(term)
  return treewidth.expansion(term.graph, term.order) * BYTES_A_COEFFICIENT
end

--- Who ranks whom is for the caller to say.
integrals.SOURCE = "Rankings are uniformly random, as in S. Mertens, arXiv:1502.06635."

--- The fields of a header: the first ones, the edges, the further ones, the order and the names.
---@param plan Plan of one graph
---@param first table[]
---@param further table[]
---@return table[]
function integrals.describe(plan, first, further)
  local graph, numbered = assert(plan.graph), list.range(1, plan.graph.n)
  local edges = list.map(graph.edges, function(edge)
    return edge[1] .. "-" .. edge[2]
  end)
  local names = table.concat(graph.names, " ") ~= table.concat(numbered, " ")
    and list.map(numbered, function(v)
      return v .. "=" .. escape.name(graph.names[v])
    end)
  return list.join(first, { { "Edges", #edges > 0 and table.concat(edges, " ") or "none" } }, further, {
    { "Order", table.concat(plan.order, " ") },
    names and { "Names", table.concat(names, " ") .. ". Comments below use these names." } or nil,
  })
end

return integrals
