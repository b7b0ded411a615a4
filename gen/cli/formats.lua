-- Prints a table of results in any format. Everything is written a row at a time, so that printing takes no memory to
-- speak of.
local console = require "roomgen.base.console"
local errors = require "roomgen.base.errors"
local escape = require "roomgen.base.escape"
local fields = require "roomgen.cli.fields"
local json = require "roomgen.cli.json"
local list = require "roomgen.base.list"
local progress = require "roomgen.base.progress"

local formats = { object = json.object }

--- What goes before the first row, each row, and what goes after the last.
---@class Writing
---@field head string
---@field row fun(row: table, index: integer): string
---@field tail fun(): string

--- A list of JSON objects, each made only when it is read.
---@param columns Column[]
---@param rows table[]
---@param style Style
---@return table[]
function formats.objects(columns, rows, style)
  local usual = fields.usual(columns, style)
  return list.lazy_map(rows, function(row)
    return json.row(usual, row)
  end)
end

--- Goes through the rows twice: first for the widths. A decimal stands before its fraction, which may be long.
---@param picked Field[]
---@param rows table[]
---@param style Style
---@param bar Progress
local function write_text_table(picked, rows, style, bar)
  local order, widths = list.join(picked), {}
  for index, field in ipairs(style.fields and {} or picked) do
    if field.result and field.key == field.result.key then
      order[index], order[index + 1] = picked[index + 1], field
    end
  end
  for pass = 0, 1 do
    for index = 0, #rows do
      local cells, row = {}, rows[index]
      for position, field in ipairs(order) do
        local cell = row and fields.shown(field, row) or field.title or field.key
        widths[position] = math.max(widths[position] or 0, utf8.len(cell))
        local padding = (" "):rep(pass * (widths[position] - utf8.len(cell)))
        cells[position] = field.right and padding .. cell or cell .. padding
      end
      console.queue(pass == 1 and (table.concat(cells, "  "):match("^.*%S") or "") .. "\n" or "")
      bar:update((pass + index / #rows) / 2)
    end
  end
end

---@param picked Field[]
---@param separator string
---@param cell fun(field: Field, row: table): string
---@return fun(row: table): string
local function line_of(picked, separator, cell)
  return function(row)
    return table.concat(list.map(picked, function(field)
      return cell(field, row)
    end), separator) .. "\n"
  end
end

---@param field Field
---@param row table
---@return string
local function csv_cell(field, row)
  return field.is_number and fields.plain(field.of(row)) or escape.csv(fields.plain(field.of(row)))
end

---@param row table
---@return string
local function bare_fraction(row)
  return row.value and row.value .. "\n" or ""
end

---@param columns Column[]
---@param style Style
---@param is_one_object boolean JSON is no list
---@return Writing
local function writing_of(columns, style, is_one_object)
  local format, picked, head, tail = style.format, fields.picked(columns, style), "", ""
  local row = format == "text" and line_of(picked, "  ", fields.shown) or bare_fraction
  if format == "latex" or format == "bfile" then
    return require("roomgen.cli." .. (style.fragment and "fragment" or format)).writing(columns, style)
  elseif format == "json" then
    head, tail = is_one_object and "" or "[", is_one_object and "\n" or "]\n"
    row = function(each, index)
      return (index > 1 and "," or "") .. json.encoded(json.row(picked, each), is_one_object and 0 or 1)
    end
  elseif format == "csv" then
    head, row = table.concat(list.pluck(picked, "key"), ",") .. "\n", line_of(picked, ",", csv_cell)
  end
  return { head = head, row = row, tail = function()
    return tail
  end }
end

--- Refuses flags that do not go together, whatever the columns are.
---@param style Style
function formats.check(style)
  if style.fragment and style.format ~= "latex" then
    errors.bad_input("--fragment needs --format latex")
  elseif style.fields and (style.format == "fraction" or style.format == "gr" or style.format == "dot") then
    errors.bad_input("--format %s has no columns for --fields to pick", style.format)
  end
end

--- Rows that come slowly, each printed at once. It is made before they are computed, to refuse a wrong field early.
---@class Stream
---@field add fun(row: table, line: string) `line` is the row as text
---@field finish fun()

---@param columns Column[]
---@param style Style
---@param is_single? boolean JSON is then one object, not a list
---@return Stream
function formats.stream(columns, style, is_single)
  local count, writing = 0, writing_of(columns, style, is_single == true)
  return {
    add = function(row, line)
      count = count + 1
      local is_sentence = style.format == "text" and not style.fields
      local text = is_sentence and escape.printable(line) .. "\n" or writing.row(row, count)
      console.write(count == 1 and writing.head .. text or text)
    end,
    finish = function()
      console.write(count > 0 and writing.tail() or "")
    end,
  }
end

--- One table, or several in a row. Text sets them apart, and JSON has an object for each unless --fields asks for rows.
---@class Tables
---@field add fun(rows: table[], object: (fun(): table)?, heading: string?)
---@field finish fun()

---@param columns Column[]
---@param style Style
---@param is_single boolean
---@return Tables
function formats.tables(columns, style, is_single)
  local count, tables, writing = 0, 0, writing_of(columns, list.with(style, { sizes = false }), false)
  local is_one_object = false
  return {
    add = function(rows, object, heading)
      local bar <close> = progress.new("printing")
      tables = tables + 1
      if style.format == "text" then
        console.queue((tables > 1 and "\n" or "") .. (heading and heading .. "\n" or ""))
        write_text_table(fields.picked(columns, style), rows, style, bar)
      elseif style.format == "json" and object and not style.fields then
        console.queue(is_single and "" or tables > 1 and "," or "[")
        json.write(object(), is_single and 0 or 1, bar)
        is_one_object = is_single
      else
        console.queue(tables == 1 and writing.head or "")
        for index, row in ipairs(rows) do
          console.queue(writing.row(row, count + index))
          bar:update(index / #rows)
        end
      end
      count = count + #rows
      console.write("")
    end,
    finish = function()
      console.write(is_one_object and "\n" or tables > 0 and writing.tail() or "")
    end,
  }
end

--- Prints rows in any format. JSON is a list of objects, unless `object` makes something else.
---@param columns Column[]
---@param rows table[]
---@param style Style
---@param object? fun(): table
function formats.table(columns, rows, style, object)
  local shown = formats.tables(columns, style, true)
  shown.add(rows, object)
  shown.finish()
end

--- As in "p_4 = 26/27 ≈ 0.96296296296296296296", or "p_40 ≈ 0.7564813299 ± 4.1e-11".
---@param title string
---@param value Rational|Approximation
---@param style Style
---@return string
function formats.equation(title, value, style)
  local text = tostring(value)
  if style.approximate then
    return ("%s ≈ %s"):format(title, text)
  end
  return ("%s = %s%s"):format(title, text, text:find("/") and " ≈ " .. value:decimal(style.digits) or "")
end

return formats
