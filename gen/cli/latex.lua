-- Rows as a LaTeX document.
local escape = require "roomgen.base.escape"
local list = require "roomgen.base.list"
local template = require "roomgen.emit.template"

local latex = {}

local LONGEST_FRACTION = 48 -- digits below the bar
-- A longer cell goes on in further rows: TeX cannot read an endless line, or break a page inside a cell.
local DIGITS_A_ROW, CHARACTERS_A_ROW = 800, 80

---@param digits string
---@return string
local function breakable(digits)
  return (digits:gsub("%d%d%d%d%d", "%0\\allowbreak "))
end

---@param value Rational
---@param digits? integer
---@return string[] parts
local function value_cell(value, digits)
  local fraction = tostring(value)
  local numerator, denominator = fraction:match("^([^/]*)/?(.*)$")
  if denominator == "" then
    return { "$" .. numerator .. "$" }
  end
  local decimal, parts = value:decimal(digits), {}
  if #fraction + #decimal <= DIGITS_A_ROW then
    fraction = #denominator <= LONGEST_FRACTION and ("\\frac{%s}{%s}"):format(numerator, denominator)
      or breakable(numerator) .. "\\,/\\," .. breakable(denominator)
    return { ("$%s \\approx %s$"):format(fraction, #decimal > LONGEST_FRACTION and breakable(decimal) or decimal) }
  end
  local whole = fraction .. "=" .. decimal
  for first = 1, #whole, DIGITS_A_ROW do
    local part = breakable(whole:sub(first, first + DIGITS_A_ROW - 1))
    parts[#parts + 1] = "$" .. part:gsub("[/=]", { ["/"] = "\\,/\\,", ["="] = " \\approx " }) .. "$"
  end
  return parts
end

---@param text string printable
---@return string[] parts
local function text_cell(text)
  local parts, first = {}, 1
  repeat
    local stop = utf8.offset(text, CHARACTERS_A_ROW + 1, first) or #text + 1
    parts[#parts + 1], first = escape.latex(text:sub(first, stop - 1)), stop
  until first > #text
  return parts
end

--- The text before the rows, and that after them.
---@param columns Column[]
---@return string head
---@return string tail
function latex.frame(columns)
  local document = template.fill("documents/table.tex.in", {
    layout = table.concat(list.map(columns, function(column)
      return column.exact and "V" or column.right and "r" or "l"
    end)),
    header = table.concat(
      list.map(columns, function(column)
        return escape.latex(column.title or column.key)
      end),
      " & "
    ) .. " \\\\",
    rows = "\1",
  })
  return document:match("^(.*)\1\n(.*)$")
end

---@param columns Column[]
---@param row table
---@param style Style
---@param shown fun(column: Column, value: any): string
---@return string
function latex.row(columns, row, style, shown)
  local height, lines = 1, {}
  local cells = list.map(columns, function(column)
    local value = row[column.key]
    local is_type = column.key == "type" and value and value:find("^%d")
    local parts = is_type and { "$[" .. value:gsub("%^(%d+)", "^{%1}") .. "]$" }
      or column.exact and value and value_cell(value, style.digits)
      or text_cell(shown(column, value))
    height = math.max(height, #parts)
    return parts
  end)
  for index = 1, height do
    local parts = list.map(cells, function(cell)
      return cell[index] or ""
    end)
    lines[index] = table.concat(parts, " & ") .. " \\\\\n"
  end
  return table.concat(lines)
end

return latex
