-- Reads a cycle type as people write or paste it.
local cycle_type = require "roomgen.model.cycle_type"
local errors = require "roomgen.base.errors"
local escape = require "roomgen.base.escape"
local list = require "roomgen.base.list"
local text_lines = require "roomgen.read.text"

local type_syntax = {}

local SUPERSCRIPTS = list.positions(text_lines.fields "⁰ ¹ ² ³ ⁴ ⁵ ⁶ ⁷ ⁸ ⁹")
local LATEX_NOISE = text_lines.fields "left right lbrack rbrack quad qquad bigl bigr big"
local BRACES = "a list in braces is ambiguous: if it gives the counts of cycles of length 1, 2, ..., write %s"
local HOLES = "a list with a hole is ambiguous: if it is GAP's count of the cycles of length 2, 3, ..., write %s"
local NO_PART = "cannot read %s in the cycle type %s: expected a length from 1 up, or length^count as in 2^2,4"

--- Leaves lengths, carets, separators and brackets.
---@param text string
---@return string
local function without_markup(text)
  local plain = text:gsub(utf8.charpattern, function(character)
    return SUPERSCRIPTS[character] and "\0" .. SUPERSCRIPTS[character] - 1 .. "\1"
  end):gsub("\1%z", ""):gsub("%z", "^"):gsub("\1", " ")
  for _, space in ipairs({ "\u{a0}", "\u{2009}", "\u{202f}", "~", "%$", "\\[,;:! ()%[%]]" }) do
    plain = plain:gsub(space, " ")
  end
  for _, word in ipairs(LATEX_NOISE) do
    plain = plain:gsub("\\" .. word .. "%f[%A]", " ")
  end
  return text_lines.trimmed((plain:gsub("\\([{}])", "%1"):gsub("%s*%^%s*", "^"):gsub("%^{%s*(%d+)%s*}", "^%1 ")))
end

--- Gives both readings. GAP's CycleStructurePerm counts from the length 2, and leaves a hole for none.
---@param entries string[]
---@param shortest integer the length that the first entry would count
---@param format string
local function refuse_counts(entries, shortest, format)
  local as_counts, as_lengths = {}, {}
  for index, entry in ipairs(entries) do
    as_counts[#as_counts + 1] = entry:find("[1-9]") and shortest + index - 1 .. "^" .. entry
    as_lengths[#as_lengths + 1] = entry:find("[1-9]") and entry
  end
  local counts, lengths = escape.brief(table.concat(as_counts, ",")), escape.brief(table.concat(as_lengths, ","))
  errors.bad_input(format .. "; if it gives their lengths, write %s", counts, lengths)
end

---@param text string
---@return CycleType
function type_syntax.parse(text)
  local plain = without_markup(text)
  local braced = plain:match("^{(.*)}$")
  if braced and braced:find("^[%d%s,;]*$") and braced:find("[1-9]") then
    refuse_counts(text_lines.fields(braced, "%s,;"), 1, BRACES)
  end
  plain = text_lines.trimmed(braced or plain)
  plain = plain:match("^%[(.*)%]$") or plain:match("^%((.*)%)$") or plain
  if plain:find("^[%d%s,]*$") and ("," .. plain):find(",%s*,[%s,]*%d") then
    refuse_counts(text_lines.split(plain, ","), 2, HOLES .. " and add any fixed point")
  end
  local lengths, people = {}, 0
  for word in plain:gmatch("[^%s,;+]+") do
    local length, count = word:match("^(%d+)%^(%d+)$")
    length, count = tonumber(length or word:match("^%d+$")), tonumber(count or 1)
    if not length or length == 0 then
      errors.bad_input(NO_PART, escape.quoted(word), escape.quoted(text))
    end
    people = people + (count > 0 and (length + 0.0) * count or 0)
    for _ = 1, people <= cycle_type.MAX_IN_A_TYPE and count or 0 do
      lengths[#lengths + 1] = length
    end
  end
  if people == 0 then
    errors.bad_input("the cycle type %s has no cycles; write one like 2^2,4", escape.quoted(text))
  end
  cycle_type.check_size(people, cycle_type.MAX_IN_A_TYPE)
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
