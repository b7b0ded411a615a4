-- Standalone sources that compute one number, for somebody who does not trust roomgen.
local cycle_type = require "roomgen.model.cycle_type"
local emit = require "roomgen.emit.kernel"
local errors = require "roomgen.base.errors"
local escape = require "roomgen.base.escape"
local integrand = require "roomgen.model.integrand"
local list = require "roomgen.base.list"
local native = require "roomgen.native"
local network = require "roomgen.model.network"
local permutations = require "roomgen.model.permutations"
local progress = require "roomgen.base.progress"
local program_text = require "roomgen.emit.program_text"
local template = require "roomgen.emit.template"
local treewidth = require "roomgen.model.treewidth"
local units = require "roomgen.base.units"

local export = { STYLES = { "kernel", "textbook", "gp" }, TEXTBOOK_MEMORY = 2 * 2 ^ 30 }

local BYTES_A_COEFFICIENT = 112 -- two arrays of short GMP integers
local MAX_SUMMED = 20 -- people, for a source that spells out every type
local MAX_SPELLED_VERTICES = 30000 -- over all the permutations of a graph

---@class Term
---@field graph Graph
---@field order integer[]
---@field weight string|integer an integer

---@param plan Plan of p(G)
---@return Term[]
local function permutation_terms(plan)
  local terms = {}
  local completed = permutations.each(plan.graph, function(successor, weight)
    local cycles, seen = {}, {}
    for start = 1, plan.graph.n do
      local cycle, v = {}, start
      while not seen[v] do
        cycle[#cycle + 1], seen[v], v = v, true, successor[v]
      end
      cycles[#cycles + 1] = cycle[1] and cycle
    end
    terms[#terms + 1] = { graph = integrand.of_permutation(plan.graph, cycles), order = plan.order, weight = weight }
    return #terms * plan.graph.n > MAX_SPELLED_VERTICES
  end, 100 * MAX_SPELLED_VERTICES)
  return completed and terms
    or errors.over_limit("%s has too many permutations to spell out; use --style kernel", escape.brief(plan.title))
end

--- The integrals that the plain styles spell out.
---@param plan Plan
---@return Term[]
local function terms_of(plan)
  if plan.method == "frontier" then
    return permutation_terms(plan)
  elseif plan.graph then
    return { { graph = plan.graph, order = plan.order, weight = "1" } }
  end
  return list.map(cycle_type.all(plan.people, "direct"), function(type)
    local weight = tostring(type:sign() * type:count())
    return { graph = integrand.of_type(type), order = list.range(1, type.n), weight = weight }
  end)
end

--- What the textbook source of a plan would hold at its peak.
---@param plan Plan
---@return number bytes
function export.textbook_bytes(plan)
  if plan.programs then -- a fraction for each set and column, with fewer than 3 n^2 bits in each part
    return 2.0 ^ plan.nodes * #program_text.used_columns(plan.programs[1]) * (80 + plan.nodes ^ 2 * 0.75)
  end
  local graph = plan.graph or integrand.of_type(cycle_type.new({ plan.people }))
  local largest = treewidth.expansion(graph, plan.order or list.range(1, graph.n))
  for _, term in ipairs(not plan.graph and plan.people <= MAX_SUMMED and terms_of(plan) or {}) do
    largest = math.max(largest, treewidth.expansion(term.graph, term.order))
  end
  return largest * BYTES_A_COEFFICIENT
end

---@param graph Graph
---@param keeps fun(v: integer): boolean
---@return string
local function vertices_where(graph, keeps)
  local vertices = list.filter(list.range(1, graph.n), keeps)
  return #vertices > 0 and table.concat(vertices, " ") or "none"
end

---@param plan Plan
---@return table[] fields
local function describe_integral(plan)
  local graph = plan.graph
  local edges = list.map(graph.edges, function(edge)
    return edge[1] .. "-" .. edge[2]
  end)
  local numbered = list.range(1, graph.n)
  local names = table.concat(graph.names, " ") ~= table.concat(numbered, " ")
    and list.map(numbered, function(v)
      return v .. "=" .. escape.name(graph.names[v])
    end)
  local named = { names and { "Names", table.concat(names, " ") } or nil }
  if graph.sums_permutations then
    return list.join({
      {
        "Sum",
        "of (-1)^e P over the permutations along the edges that have only even cycles and fixed points; e counts"
          .. " the cycles of length 4 or more. P is the integral over [0, 1] in each x_i, of the product of"
          .. " (1 - x_i x_j) over the edges i-j that are not used, times x_i for each i on such a cycle. A fixed"
          .. " point's x is 1.",
      },
      { "Edges", #edges > 0 and table.concat(edges, " ") or "none" },
      { "Order", table.concat(plan.order, " ") },
    }, named)
  end
  return list.join({
    {
      "Integral",
      "over [0, 1] in each x_i, of the product of (1 - x_i x_j) over the edges i-j, times x_i for"
        .. " each long i. For a fixed i, x_i is 1 and is not integrated.",
    },
    { "Cycles", network.describe_cycles(graph, graph.cycles) },
    { "Edges", #edges > 0 and table.concat(edges, " ") or "none" },
    { "Long", vertices_where(graph, function(v)
      return graph.power[v] > 0
    end) },
    { "Fixed", vertices_where(graph, function(v)
      return graph.fixed[v]
    end) },
    { "Order", table.concat(plan.order, " ") },
  }, named)
end

---@param plan Plan
---@param style string
---@return table[] fields
local function describe_sum(plan, style)
  return {
    {
      "Sum",
      (
        "of (-1)^e P over the permutations of %d people whose cycles are all even%s; e counts the"
        .. " cycles of length 4 or more."
      ):format(plan.people, plan.people % 2 == 1 and ", but for one fixed point" or ""),
    },
    {
      "Integral",
      "P is that over [0, 1] in each x_i, of the product of (1 - x_i x_j) over the edges i-j,"
        .. " times x_i for each i on a cycle of length 3 or more. A fixed point's x is 1.",
    },
    { "Edges", "all pairs that are not neighbours on a cycle" },
    { "Order", "along the cycles, " .. (style == "kernel" and "for all types at once" or "type by type") },
  }
end

---@param plan Plan
---@return table[] fields
local function describe_program(plan)
  return {
    {
      "Formula",
      "a path program, as in docs/paths.md of roomgen. It visits each set of nodes after its supersets, and"
        .. " leaves a number in each column for each set with one node fewer.",
    },
    plan.edge_probability and { "Graph", "each pair is acquainted with probability " .. plan.edge_probability },
  }
end

---@param plan Plan
---@param style string
---@param extra string[] further words of the command
---@return string
local function head(plan, style, extra)
  local command = list.join(emit.command_words(plan, "export"), { "--style", style }, extra)
  local describe = plan.programs and describe_program or plan.graph and describe_integral or describe_sum
  return template.fill("c/export_head.in", {
    title = escape.comment(plan.title),
    fields = template.comment_fields(list.join(describe(plan, style), {
      not plan.is_own and { "Command", escape.command(command), whole = true } or nil,
    }, {
      { "Build", style == "gp" and "gp -q FILE.gp" or "cc FILE.c -lgmp && ./a.out" },
    })),
  })
end

---@class Dialect how a language spells the statements of the plain styles
---@field start string
---@field factor string
---@field integrate string[] by the exponent of x, from 0
---@field fix string
---@field finish string

--- Each vertex's factors come in just before it goes.
---@param plan Plan
---@param dialect Dialect
---@param variable fun(v: integer, position: integer): string|integer
---@return string
local function spell_out(plan, dialect, variable)
  local lines = {}
  for _, term in ipairs(terms_of(plan)) do
    local graph, position = term.graph, list.positions(term.order)
    lines[#lines + 1] = dialect.start:format(escape.comment(integrand.title(graph)))
    for _, v in ipairs(term.order) do
      local x = variable(v, position[v])
      for _, w in ipairs(graph.neighbours[v]) do
        lines[#lines + 1] = position[w] > position[v] and dialect.factor:format(x, variable(w, position[w])) or nil
      end
      lines[#lines + 1] = (graph.fixed[v] and dialect.fix or dialect.integrate[graph.power[v]]):format(x, x, x)
    end
    lines[#lines + 1] = dialect.finish:format(term.weight)
  end
  return table.concat(lines, "\n")
end

local TEXTBOOK = {
  start = "  start(); /* %s */",
  factor = "  multiply(%d, %d);",
  integrate = { [0] = "  integrate(%d, 0);", "  integrate(%d, 1);" },
  fix = "  set_to_one(%d);",
  finish = '  add_to(total, "%s");',
}

local GP = {
  start = "f = 1; /* %s */",
  factor = "f *= 1 - %s * %s;",
  integrate = { [0] = "f = integral(f, %s);", "f = integral(%s * f, %s);" },
  fix = "f = subst(f, %s, 1);",
  finish = "total += %s * simplify(f);",
}

---@param plan Plan
---@return string
local function textbook_body(plan)
  return template.fill("c/textbook.c.in", {
    variables = plan.people or plan.graph.n,
    statements = spell_out(plan, TEXTBOOK, function(v)
      return v
    end),
  })
end

---@param plan Plan
---@return string
local function gp_body(plan)
  ---@param v integer
  ---@return string
  local function variable(v)
    return "x" .. v
  end
  if plan.programs then
    return program_text.source(plan.programs[1], "gp")
  elseif not plan.graph and plan.people > MAX_SUMMED then
    errors.over_limit("the gp style spells out every type, up to the limit of %d people", MAX_SUMMED)
  end
  return template.fill("gp/script.gp.in", {
    variables = table.concat(list.map(plan.order or list.range(1, plan.people), variable), ", "),
    statements = spell_out(plan, GP, variable),
  })
end

---@param plan Plan
---@return string
local function kernel_body(plan)
  local parts = list.map({ "interface/axes.c", "gmp/tables.h", "gmp/tables.c" }, template.runtime_source)
  for _, family in ipairs(emit.families(plan)) do
    parts[#parts + 1] = template.runtime_source("gmp/" .. family .. ".c")
  end
  return emit.kernel(plan)
    .. "\n"
    .. table.concat(parts, "\n")
    .. template.fill("c/kernel_main.c.in", { messages = #plan.messages, results = plan.results })
end

---@param plan Plan of one graph, of p_n, or of one path program
---@param style? string
---@param memory? number that a textbook source may need
---@return string
function export.source(plan, style, memory)
  style = style or "kernel"
  if style == "gp" then
    return head(plan, style, {}) .. gp_body(plan)
  elseif style == "kernel" then
    return head(plan, style, {}) .. template.fill("c/export_includes.c", {}) .. kernel_body(plan)
  elseif style ~= "textbook" then
    errors.bad_input("the styles are %s, not '%s'", table.concat(export.STYLES, ", "), style)
  elseif plan.edge_probability then
    errors.bad_input("the textbook source has no square roots; for an edge probability use --style kernel or gp")
  end
  local needed, limit = export.textbook_bytes(plan), memory or export.TEXTBOOK_MEMORY
  if needed > limit then
    errors.over_limit(
      "the textbook source for %s would need about %s of memory, over the limit of %s;"
        .. " raise it with --memory, or use %s",
      escape.brief(plan.title),
      units.bytes(needed),
      units.bytes(limit),
      plan.method == "sweep" and "--method forest" or "--style kernel"
    )
  end
  local body = plan.programs and program_text.source(plan.programs[1], "textbook")
    or textbook_body(plan) .. template.fill("c/textbook_main.c", {})
  return head(plan, style, memory and { "--memory", ("%.0f"):format(memory) } or {})
    .. template.fill("c/export_includes.c", {})
    .. body
end

--- Runs the textbook source in memory, with declarations in place of its headers.
---@param plan Plan
---@return Rational
function export.run_textbook(plan)
  local source, statements = textbook_body(plan):gsub("\n  multiply%(%d+, %d+%);", "%0 tick();")
  local bar <close>, done = progress.new("the textbook source"), 0
  local value, reason = native.run_textbook(template.fill("c/textbook_prelude.c", {}) .. source, function()
    done = done + 1
    bar:update(done / statements)
  end)
  native.trim_memory()
  return value or errors.failed("cannot compile the textbook source: %s", reason)
end

return export
