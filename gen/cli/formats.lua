-- Prints results as text, bare fractions, JSON, CSV or LaTeX. Everything is written a row at a time,
-- so that printing takes no memory to speak of.
local console = require "roomgen.base.console"
local escape = require "roomgen.base.escape"
local list = require "roomgen.base.list"
local progress = require "roomgen.base.progress"

local formats = {}

---@class Column
---@field key string in the rows, and the name in JSON and CSV
---@field title? string in text and LaTeX; the key by default
---@field show? fun(value: any): string for text and LaTeX
---@field right? boolean aligned
---@field exact? boolean holds rationals, which get a decimal beside them
---@field is_number? boolean never a user's text, so CSV leaves a minus sign as it is

---@class Style
---@field format string
---@field digits? integer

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
---@return {[1]: string, [2]: any, is_number: boolean?}[]
local function fields_of(columns, row, style)
  local fields = {}
  for _, column in ipairs(columns) do
    local value = row[column.key]
    fields[#fields + 1] = { column.key, value, is_number = column.is_number }
    fields[#fields + 1] = column.exact and { "decimal", value and value:decimal(style.digits) } or nil
  end
  return fields
end

--- A list of JSON objects, each made only when it is read.
---@param columns Column[]
---@param rows table[]
---@param style Style
---@return table[]
function formats.objects(columns, rows, style)
  return list.lazy_map(rows, function(row)
    return formats.object(fields_of(columns, row, style))
  end)
end

---@param value any
---@param level integer of indentation
---@return string
local function encoded(value, level)
  return require("dkjson").encode(value, { indent = true, level = level })
end

--- Does what dkjson would do with the outer objects and lists, without holding all of their text.
---@param value any
---@param level integer
---@param bar Progress
local function write_json(value, level, bar)
  local keys = type(value) == "table" and (getmetatable(value) or {}).__jsonorder
  if keys and level == 0 then
    for index, key in ipairs(keys) do
      console.queue(("%s\n  %s:"):format(index == 1 and "{" or ",", encoded(key, 0)))
      write_json(value[key], 1, bar)
    end
    console.queue("\n}")
  elseif list.is_lazy(value) then
    console.queue("[")
    for index, item in ipairs(value) do
      console.queue((index > 1 and "," or "") .. encoded(item, level + 1))
      bar:update(index / #value)
    end
    console.queue("]")
  else
    console.queue(encoded(value, level))
  end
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
      return row and field.is_number and plain(field[2]) or escape.csv(row and plain(field[2]) or field[1])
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
---@param row? table the header if nil
---@param style Style
---@return string[] cells
---@return table<integer, boolean> right which are aligned so
local function text_cells(columns, row, style)
  local cells, right = {}, {}
  for _, column in ipairs(columns) do
    local value = row and row[column.key]
    if column.exact then
      cells[#cells + 1] = not row and "decimal" or value and value:decimal(style.digits) or ""
    end
    cells[#cells + 1] = row and shown(column, value) or column.title or column.key
    right[#cells] = column.right
  end
  return cells, right
end

--- Goes through the rows twice: first for the widths.
---@param columns Column[]
---@param rows table[]
---@param style Style
---@param bar Progress
local function write_text_table(columns, rows, style, bar)
  local widths = {}
  for index = 0, #rows do
    for position, cell in ipairs((text_cells(columns, rows[index], style))) do
      widths[position] = math.max(widths[position] or 0, utf8.len(cell))
    end
    bar:update(index / #rows / 2)
  end
  for index = 0, #rows do
    local cells, right = text_cells(columns, rows[index], style)
    for position, cell in ipairs(cells) do
      local padding = (" "):rep(widths[position] - utf8.len(cell))
      cells[position] = right[position] and padding .. cell or cell .. padding
    end
    console.queue((table.concat(cells, "  "):match("^.*%S") or "") .. "\n")
    bar:update(0.5 + index / #rows / 2)
  end
end

--- What goes before the first row, each row, and what goes after the last.
---@param columns Column[]
---@param style Style
---@param is_single? boolean JSON is then one object, not a list
---@return string head
---@return fun(row: table, index: integer): string
---@return string tail
local function parts_of(columns, style, is_single)
  if style.format == "json" then
    return is_single and "" or "[",
      function(row, index)
        return (index > 1 and "," or "")
          .. encoded(formats.object(fields_of(columns, row, style)), is_single and 0 or 1)
      end,
      is_single and "\n" or "]\n"
  elseif style.format == "csv" then
    return csv_line(columns, nil, style), function(row)
      return csv_line(columns, row, style)
    end, ""
  elseif style.format == "latex" then
    local latex = require "roomgen.cli.latex"
    local head, tail = latex.frame(columns)
    return head, function(row)
      return latex.row(columns, row, style, shown)
    end, tail
  end
  return "", function(row)
    return row.value and row.value .. "\n" or ""
  end, ""
end

--- Prints rows in any format. JSON is a list of objects, unless `json` makes something else.
---@param columns Column[]
---@param rows table[]
---@param style Style
---@param json? fun(): table
function formats.table(columns, rows, style, json)
  local bar <close> = progress.new("printing")
  if style.format == "json" and json then
    write_json(json(), 0, bar)
    console.write("\n")
  elseif style.format == "text" then
    write_text_table(columns, rows, style, bar)
    console.write("")
  else
    local head, text_of, tail = parts_of(columns, style)
    console.queue(head)
    for index, row in ipairs(rows) do
      console.queue(text_of(row, index))
      bar:update(index / #rows)
    end
    console.write(tail)
  end
end

--- Rows that come slowly, each printed at once.
---@class Stream
---@field add fun(row: table, line: string) `line` is the row as text
---@field finish fun()

---@param columns Column[]
---@param style Style
---@param is_single? boolean JSON is then one object, not a list
---@return Stream
function formats.stream(columns, style, is_single)
  local count, head, text_of, tail = 0, parts_of(columns, style, is_single)
  return {
    add = function(row, line)
      count = count + 1
      local text = style.format == "text" and escape.printable(line) .. "\n" or text_of(row, count)
      console.write(count == 1 and head .. text or text)
    end,
    finish = function()
      console.write(count > 0 and tail or "")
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
