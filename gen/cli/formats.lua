-- Prints results as text, bare fractions, JSON, CSV or LaTeX.
local console = require "roomgen.base.console"
local escape = require "roomgen.base.escape"
local list = require "roomgen.base.list"
local template = require "roomgen.emit.template"

local formats = {}

---@class Column
---@field key string in the rows, and the name in JSON and CSV
---@field title? string in text and LaTeX; the key by default
---@field show? fun(value: any): string for text and LaTeX
---@field right? boolean aligned
---@field exact? boolean holds rationals, which get a decimal beside them

---@class Style
---@field format string
---@field digits? integer

local LONGEST_LATEX_FRACTION = 48 -- digits below the bar

--- A JSON object whose keys keep their order.
---@param fields {[1]: string, [2]: any}[]
---@return table
function formats.object(fields)
  local object, order = {}, {}
  for index, field in ipairs(fields) do
    local value = field[2]
    if type(value) == "userdata" then
      value = tostring(value)
    elseif math.type(value) == "float" and math.abs(value) < 2 ^ 53 then
      value = math.tointeger(value) or value
    elseif value == nil then
      value = require("dkjson").null
    end
    order[index], object[field[1]] = field[1], value
  end
  return setmetatable(object, { __jsonorder = order })
end

--- The data columns, with a decimal after an exact one.
---@param columns Column[]
---@param row table
---@param style Style
---@return {[1]: string, [2]: any}[]
local function fields_of(columns, row, style)
  local fields = {}
  for _, column in ipairs(columns) do
    local value = row[column.key]
    fields[#fields + 1] = { column.key, value }
    fields[#fields + 1] = column.exact and { "decimal", value and value:decimal(style.digits) } or nil
  end
  return fields
end

---@param columns Column[]
---@param rows table[]
---@param style Style
---@return table[]
function formats.objects(columns, rows, style)
  return list.map(rows, function(row)
    return formats.object(fields_of(columns, row, style))
  end)
end

---@param value table
function formats.json(value)
  console.write(require("dkjson").encode(value, { indent = true }) .. "\n")
end

---@param value any
---@return string
local function plain(value)
  if type(value) == "table" then
    return table.concat(
      list.map(value, function(item)
        return escape.name(tostring(item))
      end),
      " "
    )
  end
  return math.type(value) == "float" and ("%.15g"):format(value) or value == nil and "" or tostring(value)
end

---@param columns Column[]
---@param row? table the header if nil
---@param style Style
---@return string
local function csv_line(columns, row, style)
  return table.concat(
    list.map(fields_of(columns, row or {}, style), function(field)
      return escape.csv(row and plain(field[2]) or field[1])
    end),
    ","
  ) .. "\n"
end

---@param column Column
---@param value any
---@return string
local function shown(column, value)
  return escape.printable(value ~= nil and column.show and column.show(value) or plain(value))
end

--- A decimal stands before its fraction here, since fractions differ so much in length.
---@param columns Column[]
---@param rows table[]
---@param style Style
---@return string
local function text_table(columns, rows, style)
  local lines, widths, right = {}, {}, {}
  for index = 0, #rows do
    local cells = {}
    for _, column in ipairs(columns) do
      local value = index > 0 and rows[index][column.key]
      if column.exact then
        cells[#cells + 1] = index == 0 and "decimal" or value and value:decimal(style.digits) or ""
      end
      cells[#cells + 1] = index == 0 and (column.title or column.key) or shown(column, value)
      right[#cells] = column.right
    end
    for position, cell in ipairs(cells) do
      widths[position] = math.max(widths[position] or 0, utf8.len(cell))
    end
    lines[index + 1] = cells
  end
  return table.concat(list.map(lines, function(cells)
    for position, cell in ipairs(cells) do
      local padding = (" "):rep(widths[position] - utf8.len(cell))
      cells[position] = right[position] and padding .. cell or cell .. padding
    end
    return (table.concat(cells, "  "):match(".*%S") or "") .. "\n"
  end))
end

---@param digits string
---@return string
local function breakable(digits)
  return (digits:gsub("%d%d%d%d%d", "%0\\allowbreak "))
end

---@param value Rational
---@param digits? integer
---@return string
local function latex_value(value, digits)
  local numerator, denominator = tostring(value):match("^([^/]*)/?(.*)$")
  if denominator == "" then
    return "$" .. numerator .. "$"
  end
  local fraction = #denominator <= LONGEST_LATEX_FRACTION and ("\\frac{%s}{%s}"):format(numerator, denominator)
    or breakable(numerator) .. "\\,/\\," .. breakable(denominator)
  local decimal = value:decimal(digits)
  return ("$%s \\approx %s$"):format(fraction, #decimal > LONGEST_LATEX_FRACTION and breakable(decimal) or decimal)
end

---@param columns Column[]
---@param rows table[]
---@param style Style
---@return string
local function latex_document(columns, rows, style)
  ---@param cell fun(column: Column): string
  ---@return string
  local function line(cell)
    return table.concat(list.map(columns, cell), " & ") .. " \\\\"
  end
  return template.fill("documents/table.tex.in", {
    layout = table.concat(list.map(columns, function(column)
      return column.exact and "V" or column.right and "r" or "l"
    end)),
    header = line(function(column)
      return escape.latex(column.title or column.key)
    end),
    rows = table.concat(
      list.map(rows, function(row)
        return line(function(column)
          local value = row[column.key]
          if column.key == "type" and value and value:find("^%d") then
            return "$[" .. value:gsub("%^(%d+)", "^{%1}") .. "]$"
          end
          return column.exact and value and latex_value(value, style.digits) or escape.latex(shown(column, value))
        end)
      end),
      "\n"
    ),
  })
end

--- Prints rows in any format. JSON is a list of objects, unless `json` makes something else.
---@param columns Column[]
---@param rows table[]
---@param style Style
---@param json? fun(): table
function formats.table(columns, rows, style, json)
  if style.format == "json" then
    formats.json(json and json() or formats.objects(columns, rows, style))
  elseif style.format == "fraction" then
    console.write(table.concat(list.map(rows, function(row)
      return row.value and row.value .. "\n" or ""
    end)))
  elseif style.format == "csv" then
    console.write(csv_line(columns, nil, style) .. table.concat(list.map(rows, function(row)
      return csv_line(columns, row, style)
    end)))
  else
    console.write((style.format == "latex" and latex_document or text_table)(columns, rows, style))
  end
end

--- Rows that come slowly. Formats that have a line a row print each at once.
---@class Stream
---@field add fun(row: table, line: string) `line` is the row as text
---@field finish fun()

---@param columns Column[]
---@param style Style
---@param is_single? boolean JSON is then one object, not a list
---@return Stream
function formats.stream(columns, style, is_single)
  local held, started = {}, false
  return {
    add = function(row, line)
      if style.format == "text" or style.format == "fraction" then
        console.write((style.format == "text" and escape.printable(line) or row.value) .. "\n")
      elseif style.format == "csv" then
        console.write((started and "" or csv_line(columns, nil, style)) .. csv_line(columns, row, style))
      else
        held[#held + 1] = row
      end
      started = true
    end,
    finish = function()
      if #held > 0 then
        formats.table(columns, held, style, is_single and function()
          return formats.objects(columns, held, style)[1]
        end or nil)
      end
    end,
  }
end

--- As in "p_4 = 26/27 ≈ 0.96296296296296296296".
---@param title string
---@param value Rational
---@param style Style
---@return string
function formats.equation(title, value, style)
  local fraction = tostring(value)
  return ("%s = %s%s"):format(title, fraction, fraction:find("/") and " ≈ " .. value:decimal(style.digits) or "")
end

return formats
