-- The exports of a path program. The plain styles have it as a table, in C or for PARI/GP.
local columns = require "roomgen.methods.paths.columns"
local form = require "roomgen.methods.paths.linear_form"
local list = require "roomgen.base.list"
local statement = require "roomgen.methods.paths.statement"
local template = require "roomgen.emit.template"

local exports = {}

---@class TableDialect
---@field template string
---@field first integer the number of the first column
---@field term string from to, from, end and weight
---@field row fun(s: integer, keeps: integer[], terms: string): string

---@type table<string, TableDialect>
local DIALECTS = {
  textbook = {
    template = "c/paths_textbook.c.in",
    first = 0,
    term = '{%d, %d, %s, "%s"}',
    row = function(s, keeps, terms)
      return ('  [%d] = {"%s", {%s}}'):format(s, table.concat(keeps), terms ~= "" and terms or "{0, 0, 0, NULL}")
    end,
  },
  gp = {
    template = "gp/paths.gp.in",
    first = 1,
    term = "[%d, %d, %s, %s]",
    row = function(_, keeps, terms)
      return ("  [[%s], [%s]]"):format(table.concat(keeps, ", "), terms)
    end,
  },
}

--- The columns that the results depend on, or else the first.
---@param program Program
---@return integer[] used
---@return ProgramTable
local function used_columns(program)
  local plain, is_used = columns.pruned(program), {}
  for _, letters in ipairs(plain.letters) do
    for column, letter in ipairs(letters) do
      is_used[column] = is_used[column] or letter ~= "." or nil
    end
  end
  return next(is_used) and list.sorted_keys(is_used) or { 1 }, plain
end

---@param plan Plan
---@param style string
---@return table[]
function exports.describe(plan, style)
  return statement.fields(plan, style, (used_columns(plan.programs[1])))
end

---@param plan Plan
---@param style string
---@return string|false|nil
function exports.refusal(plan, style)
  return style == "textbook" and plan.edge_probability and "the textbook source lacks an edge probability's square root"
end

--- A fraction for each set and column, with fewer than 3 n^2 bits in each part.
---@param plan Plan
---@return number
function exports.textbook_bytes(plan)
  return 2.0 ^ plan.nodes * #used_columns(plan.programs[1]) * (80 + plan.nodes ^ 2 * 0.75)
end

---@param plan Plan
---@param style "textbook"|"gp"
---@return string
function exports.plain(plan, style)
  local program = plan.programs[1]
  local dialect, rows, most = DIALECTS[style], {}, 0
  local used, plain = used_columns(program)
  local number, shift = list.positions(used), dialect.first - 1
  for s = program.nodes, 0, -1 do
    local keeps = list.map(used, function(column)
      return s > 0 and plain.letters[s][column]:find("%u") and 1 or 0
    end)
    local terms = list.map(plain.terms[s], function(term)
      local to = s > 0 and number[term.to] or term.to
      return dialect.term:format(to + shift, (number[term.from] or 1) + shift, form.end_name(term.which), term.weight)
    end)
    rows[#rows + 1], most = dialect.row(s, keeps, table.concat(terms, ", ")), math.max(most, #terms)
  end
  return template.fill(dialect.template, {
    nodes = program.nodes,
    fixed = program.fixed,
    columns = #used,
    results = program.results,
    kinds = table.concat(list.map(used, function(column)
      return program.kinds[column]
    end)),
    terms = most + 1,
    rule = table.concat(rows, ",\n"),
    edge_probability = tostring(program.edge_probability or 1),
  }) .. (style == "gp" and "" or template.fill("c/export_main.c", {}))
end

return exports
