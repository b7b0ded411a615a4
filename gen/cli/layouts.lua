-- How p_n, P(a), p(G) and the table are shown, whether just computed or merged from shards.
local cycle_type = require "roomgen.model.cycle_type"
local formats = require "roomgen.cli.formats"
local list = require "roomgen.base.list"
local question = require "roomgen.model.question"

local layouts = { EDGE_PROBABILITY = { key = "edge_probability", title = "edge probability" } }

local VALUE = { key = "value", exact = true }
local ODD_CYCLES = { key = "odd_cycles", title = "odd cycles", show = cycle_type.odd_cycles_text }
local TYPE_COLUMNS = {
  { key = "type" },
  { key = "count", title = "c(a)", right = true },
  {
    key = "sign",
    right = true,
    show = function(sign)
      return sign > 0 and "+" or "-"
    end,
  },
  { key = "sum" },
  { key = "edges", right = true },
}

---@param style Style
---@param is_single boolean
---@param questions Question[] like those of the rows to come
---@return {add: fun(asked: Question, method: string, value: Value), finish: fun()}
function layouts.probabilities(style, is_single, questions)
  local columns = list.filter({ layouts.EDGE_PROBABILITY, ODD_CYCLES }, function(column)
    return next(list.pluck(questions, column.key))
  end)
  columns = list.join({ { key = "n", right = true } }, columns, { { key = "method" }, VALUE })
  local stream = formats.stream(columns, style, is_single)
  return {
    add = function(asked, method, value)
      local row = list.with(asked, { method = method, value = value })
      stream.add(row, formats.equation(question.title(asked), value, style))
    end,
    finish = stream.finish,
  }
end

---@param style Style
---@param is_single boolean
---@return {add: fun(name: string, vertices: integer, edges: integer, value: Rational), finish: fun()}
function layouts.solvabilities(style, is_single)
  local columns = { { key = "graph" }, { key = "vertices", right = true }, { key = "edges", right = true }, VALUE }
  local stream = formats.stream(columns, style, is_single)
  return {
    add = function(name, vertices, edges, value)
      stream.add(
        { graph = name, vertices = vertices, edges = edges, value = value },
        formats.equation(("p(%s)"):format(name), value, style)
      )
    end,
    finish = stream.finish,
  }
end

--- `title` is "P([TYPE])" or "P(CYCLES)".
---@param integrals {title: string, value: Rational}[]
---@param style Style
function layouts.integrals(integrals, style)
  local columns, rows, seen = {}, {}, {}
  for index, integral in ipairs(integrals) do
    local type = integral.title:match("^P%(%[(.*)%]%)$")
    local key = type and "type" or "permutation"
    rows[index] = { [key] = type or integral.title:sub(3, -2), value = integral.value }
    columns[#columns + 1], seen[key] = not seen[key] and { key = key } or nil, true
  end
  local stream = formats.stream(list.join(columns, { VALUE }), style, #rows == 1)
  for index, row in ipairs(rows) do
    stream.add(row, formats.equation(integrals[index].title, row.value, style))
  end
  stream.finish()
end

--- The results of users' path programs.
---@param programs {title: string, values: Rational[]}[]
---@param style Style
function layouts.programs(programs, style)
  local stream = formats.stream({ { key = "program" }, { key = "result", right = true }, VALUE }, style)
  for _, program in ipairs(programs) do
    for index, value in ipairs(program.values) do
      local title = #program.values > 1 and ("%s, result %d"):format(program.title, index) or program.title
      stream.add({ program = program.title, result = index, value = value }, formats.equation(title, value, style))
    end
  end
  stream.finish()
end

---@param type CycleType
---@return table
local function type_row(type)
  return {
    type = tostring(type),
    count = type:count(),
    sign = type:sign(),
    sum = type:sum(),
    edges = type:edge_count(),
  }
end

---@param n integer
---@param types CycleType[]
---@param style Style
function layouts.type_list(n, types, style)
  local rows = list.lazy_map(types, type_row)
  formats.table(TYPE_COLUMNS, rows, style, function()
    return formats.object { { "n", n }, { "types", formats.objects(TYPE_COLUMNS, rows, style) } }
  end)
end

---@param found Table
---@param style Style
function layouts.table(found, style)
  local columns = list.join(TYPE_COLUMNS, { list.with(VALUE, { title = "P(a)" }) })
  local rows = list.map(found.types, type_row)
  for index, row in ipairs(rows) do
    row.value = found.values[index]
  end
  local totals = list.map({ "direct", "complement" }, function(sum)
    return { type = "total", sum = sum, value = found[sum] }
  end)
  formats.table(columns, list.join(rows, totals), style, function()
    local sums = formats.objects({ VALUE }, totals, style)
    return formats.object {
      { "n", found.n },
      { "types", formats.objects(columns, rows, style) },
      { "direct", sums[1] },
      { "complement", sums[2] },
    }
  end)
end

return layouts
