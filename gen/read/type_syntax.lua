-- Reads a cycle type as people write or paste it.
local cycle_type = require "roomgen.model.cycle_type"
local errors = require "roomgen.base.errors"
local escape = require "roomgen.base.escape"
local text_lines = require "roomgen.read.text"

local type_syntax = {}

local SUPERSCRIPTS = {
  ["⁰"] = "0",
  ["¹"] = "1",
  ["²"] = "2",
  ["³"] = "3",
  ["⁴"] = "4",
  ["⁵"] = "5",
  ["⁶"] = "6",
  ["⁷"] = "7",
  ["⁸"] = "8",
  ["⁹"] = "9",
}
local LATEX_NOISE = { "left", "right", "lbrack", "rbrack", "quad", "qquad", "bigl", "bigr", "big" }
local CLOSING = { ["["] = "]", ["("] = ")" }

--- Leaves lengths, carets, separators and brackets.
---@param text string
---@return string
local function without_markup(text)
  local plain = text:gsub(utf8.charpattern, function(character)
    return SUPERSCRIPTS[character] and "\0" .. SUPERSCRIPTS[character] .. "\1"
  end)
  plain = plain:gsub("\1%z", ""):gsub("%z", "^"):gsub("\1", " ")
  for _, space in ipairs({ "\u{a0}", "\u{2009}", "\u{202f}", "~", "%$", "\\[,;:! ()%[%]]" }) do
    plain = plain:gsub(space, " ")
  end
  for _, word in ipairs(LATEX_NOISE) do
    plain = plain:gsub("\\" .. word .. "%f[%A]", " ")
  end
  plain = plain:gsub("\\([{}])", "%1"):gsub("%s*%^%s*", "^"):gsub("%^{%s*(%d+)%s*}", "^%1 ")
  return text_lines.trimmed(plain)
end

---@param inside string
local function refuse_braces(inside)
  local as_counts, as_lengths = {}, {}
  local length = 0
  for number in inside:gmatch("%d+") do
    length = length + 1
    if tonumber(number) > 0 then
      as_counts[#as_counts + 1] = length .. "^" .. number
      as_lengths[#as_lengths + 1] = number
    end
  end
  errors.bad_input(
    "a list in braces is ambiguous: if it gives the counts of cycles of length 1, 2, ..., write %s;"
      .. " if it gives their lengths, write %s",
    escape.brief(table.concat(as_counts, ",")),
    escape.brief(table.concat(as_lengths, ","))
  )
end

--- GAP's CycleStructurePerm counts the cycles of length 2, 3, ..., and leaves a hole for none.
---@param inside string
local function refuse_holes(inside)
  local as_counts, as_lengths, length = {}, {}, 1
  for entry in (inside .. ","):gmatch("%s*(%d*)%s*,") do
    length = length + 1
    as_counts[#as_counts + 1] = entry ~= "" and length .. "^" .. entry or nil
    as_lengths[#as_lengths + 1] = entry ~= "" and entry or nil
  end
  errors.bad_input(
    "a list with a hole is ambiguous: if it is GAP's count of the cycles of length 2, 3, ..., write %s and add any"
      .. " fixed point; if it gives their lengths, write %s",
    escape.brief(table.concat(as_counts, ",")),
    escape.brief(table.concat(as_lengths, ","))
  )
end

---@param text string
---@return CycleType
function type_syntax.parse(text)
  local plain = without_markup(text)
  local braced = plain:match("^{(.*)}$")
  if braced and braced:find("^[%d%s,;]*$") and braced:find("[1-9]") then
    refuse_braces(braced)
  end
  plain = text_lines.trimmed(braced or plain)
  if CLOSING[plain:sub(1, 1)] == plain:sub(-1) then
    plain = plain:sub(2, -2)
  end
  if plain:find("^[%d%s,]*$") and ("," .. plain):find(",%s*,[%s,]*%d") then
    refuse_holes(plain)
  end
  local parts, people = {}, 0
  for word in plain:gmatch("[^%s,;+]+") do
    local length, count = word:match("^(%d+)%^(%d+)$")
    length, count = tonumber(length or word:match("^%d+$")), tonumber(count or 1)
    if not length or length == 0 then
      errors.bad_input(
        "cannot read %s in the cycle type %s: expected a length from 1 up, or length^count as in" .. " 2^2,4",
        escape.quoted(word),
        escape.quoted(text)
      )
    end
    parts[#parts + 1] = { length = length, count = count }
    people = people + (count > 0 and (length + 0.0) * count or 0)
  end
  if people == 0 then
    errors.bad_input("the cycle type %s has no cycles; write one like 2^2,4", escape.quoted(text))
  end
  cycle_type.check_size(people, cycle_type.MAX_IN_A_TYPE)
  local lengths = {}
  for _, part in ipairs(parts) do
    for _ = 1, part.count do
      lengths[#lengths + 1] = part.length
    end
  end
  return cycle_type.new(lengths)
end

--- The lengths of odd cycles are written as a type, or as "none".
---@param given string|integer|integer[]
---@return integer[] ascending
function type_syntax.odd_cycles(given)
  if given == "none" or type(given) == "table" and next(given) == nil then
    return {}
  end
  local read, found = pcall(function()
    return type(given) == "table" and cycle_type.new(given.lengths or given) or type_syntax.parse(tostring(given))
  end)
  if not read and errors.is_error(found) and found.code == errors.OVER_LIMIT then
    errors.bad_input("the odd cycles hold more people than there can be: %s", found.message)
  end
  return read and found.lengths or error(found, 0)
end

return type_syntax
