-- Finds a table's header, and the two columns that hold the ends of its edges.
local errors = require "roomgen.base.errors"
local escape = require "roomgen.base.escape"
local headings = require "roomgen.read.tables.headings"
local list = require "roomgen.base.list"
local text = require "roomgen.read.text"

local columns = {}

local MAX_COMPARED = 12 -- columns

---@class TableColumn what the sample has in one
---@field values table<string, boolean>
---@field numbers boolean all are
---@field wholes boolean all are whole numbers
---@field is_distinct boolean
---@field counts_rows boolean it runs 0, 1, ... or 1, 2, ...

---@param rows TableRow[]
---@param column integer
---@return TableColumn
local function survey(rows, column)
  local self = { values = {}, numbers = true, wholes = true, is_distinct = true, counts_rows = #rows > 2 }
  local start = rows[1] and text.number(rows[1].fields[column])
  for index, row in ipairs(rows) do
    local value = row.fields[column] or ""
    local number = text.number(value)
    self.counts_rows = self.counts_rows and (start == 0 or start == 1) and number == start + index - 1
    if value ~= "" then
      self.numbers, self.wholes = self.numbers and number ~= nil, self.wholes and number ~= nil and number % 1 == 0
      self.is_distinct, self.values[value] = self.is_distinct and not self.values[value], true
    end
  end
  return self
end

---@param a TableColumn
---@param b TableColumn
---@return boolean
local function share_names(a, b)
  for value in pairs(a.values) do
    if b.values[value] then
      return true
    end
  end
  return false
end

--- Whether two columns could be the ends: full, and without a loop.
---@param rows TableRow[]
---@param a integer
---@param b integer
---@return boolean
local function could_be_ends(rows, a, b)
  return #list.filter(rows, function(row)
    return (row.fields[a] or "") == "" or (row.fields[b] or "") == "" or row.fields[a] == row.fields[b]
  end) == 0
end

--- R and pandas give the row names no heading, so the rows are longer than the header by one.
---@param fields string[]
---@param below TableRow[]
---@return boolean
local function lacks_first_heading(fields, below)
  local longer = list.filter(below, function(row)
    return #row.fields == #fields + 1
  end)
  return #fields > 1 and #below > 0 and #longer == #below and survey(below, 1).is_distinct
end

---@param fields string[]
---@return boolean
local function counts_columns(fields)
  return #fields > 1 and table.concat(fields, " ") == table.concat(list.range(0, #fields - 1), " ")
end

---@param fields string[]
---@param below TableRow[]
---@return boolean
local function is_header(fields, below)
  local is_heading, is_repeated, numeric = list.positions(fields), false, {}
  for _, row in ipairs(below) do
    for _, field in ipairs(row.fields) do
      is_repeated = is_repeated or field ~= "" and is_heading[field] ~= nil
    end
  end
  for column = 1, math.min(#fields, MAX_COMPARED) do
    local found = survey(below, column)
    numeric[#numeric + 1] = found.numbers and next(found.values) and column or nil
  end
  local has_row_names = #below > 1 and lacks_first_heading(fields, below)
  if fields[1] == "" then
    return #fields > 2
  elseif counts_columns(fields) then -- as pandas heads columns that have no names
    return has_row_names and survey(below, 1).counts_rows
      or #below > 1 and (numeric[1] or 3) > 2 and not (is_repeated and #fields == 2)
  elseif #fields < 2 or is_repeated or #list.filter(fields, text.number) > 0 then
    return false
  end
  return numeric[#fields == 2 and 2 or 1] ~= nil or has_row_names or headings.are_known(fields)
end

--- Takes the header off the sample, if there is one.
---@param rows Rows
---@param options InputOptions
---@return TableRow?
function columns.take_header(rows, options)
  local first, below = rows.sample[1], table.move(rows.sample, 2, #rows.sample, 1, {})
  local is_asked = options.header == "yes" or not options.header and (options.columns or ""):find("[^%d%s,]")
  local may_have_one = not options.header and not rows.has_owners and not first.has_attributes
  if not (is_asked or may_have_one and is_header(first.fields, below)) then
    return nil
  elseif
    lacks_first_heading(first.fields, below) and (not text.number(first.fields[1]) or counts_columns(first.fields))
  then
    table.insert(first.fields, 1, "")
  end
  rows.sample = below
  return first
end

---@param written string
---@param header? TableRow
---@return integer[]
local function as_asked(written, header)
  local names, by_name = text.split(written, ",") or {}, list.positions(header and header.fields or {})
  local found = list.map(names, function(name)
    local number = math.tointeger(text.whole_number(name) or 0)
    return (number or 0) > 0 and number
      or by_name[name]
      or errors.bad_input("--columns: no column is headed %s", escape.quoted(name))
  end)
  if #found ~= 2 or found[1] == found[2] then
    errors.bad_input(
      "--columns needs two headings, or two numbers from 1 up, such as 2,3; not %s",
      escape.quoted(written)
    )
  end
  return found
end

--- Of the candidates, the only two that can be the ends and have names in common.
---@param sample TableRow[]
---@param candidates integer[]
---@return integer[]?
local function by_content(sample, candidates)
  local surveys, found, words = {}, {}, {}
  for index = 1, math.min(#candidates, MAX_COMPARED) do
    local b = candidates[index]
    surveys[b] = survey(sample, b)
    words[#words + 1] = not surveys[b].numbers and b or nil
    for _, a in ipairs(table.move(candidates, 1, index - 1, 1, {})) do
      found[#found + 1] = share_names(surveys[a], surveys[b]) and could_be_ends(sample, a, b) and { a, b } or nil
    end
  end
  return #words == 2 and #found == 0 and words or #found == 1 and found[1] or nil
end

---@param sample TableRow[]
---@param ends integer[]
---@return boolean
local function are_linked(sample, ends)
  return share_names(survey(sample, ends[1]), survey(sample, ends[2]))
end

--- Whether a third column names the same people, as in name, friend1, friend2.
---@param sample TableRow[]
---@param header string[]
---@param ends integer[]
---@return boolean
local function has_more_people(sample, header, ends)
  return #list.filter(headings.candidates(header), function(column)
    local may_name_people = headings.is_person(header[column]) or not survey(sample, column).numbers
    return column ~= ends[1] and column ~= ends[2] and may_name_people and are_linked(sample, { column, ends[1] })
  end) > 0
end

--- Headings come first, but where the names below them say otherwise, nothing is settled.
---@param sample TableRow[]
---@param header string[]
---@return integer[]?
local function by_header(sample, header)
  local candidates, named = headings.candidates(header), headings.named_pair(header)
  local start_is_linked = could_be_ends(sample, 1, 2) and are_linked(sample, { 1, 2 })
  if named and named[1] > 2 and start_is_linked and candidates[2] == 2 then -- as in person, friend, start, end
    return headings.are_known { header[1], header[2] } and { 1, 2 } or nil
  elseif named or #candidates < 2 then
    return named and (named[2] == 2 or not has_more_people(sample, header, named)) and named or nil
  elseif #candidates == 2 then -- as in id, friend, note, a heading may only look like a counter
    local is_doubtful = candidates[1] == 2
      and header[1] ~= ""
      and start_is_linked
      and not are_linked(sample, candidates)
    return not is_doubtful and candidates or not survey(sample, 1).counts_rows and { 1, 2 } or nil
  end
  local numbered, guessed = headings.numbered_pair(header, candidates), by_content(sample, candidates)
  if text.number(header[candidates[1]]) then -- such headings say nothing, so the ends must come first
    return guessed and guessed[2] == candidates[2] and guessed or nil
  end
  return not numbered and guessed or numbered and not has_more_people(sample, header, numbered) and numbered or nil
end

--- Whether a further column of a table without a header may hold people, and not attributes.
---@param sample TableRow[]
---@param column integer
---@param one TableColumn
---@param two TableColumn
---@return boolean
local function may_hold_people(sample, column, one, two)
  local other, is_full, are_owners = survey(sample, column), true, one.is_distinct
  for _, row in ipairs(sample) do
    local value = row.fields[column]
    is_full, are_owners = is_full and value ~= nil, are_owners and (not value or one.values[value] ~= nil)
  end
  local has_names = share_names(other, one) or share_names(other, two)
  if not (other.wholes and one.wholes) then
    return has_names and not other.numbers
  end
  local varies = next(other.values, (next(other.values))) ~= nil
  local may_be_an_end = column == 3 and (one.counts_rows or #sample <= 2) and could_be_ends(sample, 2, 3)
  return not is_full
    or column > 4
    or varies and (may_be_an_end or has_names and (are_owners or not share_names(one, two)))
end

--- Pairs that repeat, unless all do, are more likely not the pairs.
---@param sample TableRow[]
---@return boolean
local function has_stray_repeats(sample)
  local seen, repeats = {}, 0
  for _, row in ipairs(sample) do
    local a, b = row.fields[1] or "", row.fields[2] or ""
    local pair = a < b and a .. "\n" .. b or b .. "\n" .. a
    repeats = repeats + (seen[pair] and 1 or 0)
    seen[pair] = true
  end
  return repeats > 0 and 2 * repeats ~= #sample
end

--- Without a header the ends come first, or are the only two columns of words.
---@param sample TableRow[]
---@param width integer
---@return integer[]?
local function by_convention(sample, width)
  local one, two, further = survey(sample, 1), survey(sample, 2), list.range(3, math.min(width, MAX_COMPARED))
  local words = list.filter(list.join({ 1, 2 }, further), function(column)
    return not survey(sample, column).numbers
  end)
  if #words == 2 and words[2] > 2 then
    return could_be_ends(sample, words[1], words[2]) and are_linked(sample, words) and words or nil
  end
  local doubtful = list.filter(further, function(column)
    return may_hold_people(sample, column, one, two)
  end)
  local are_names = one.numbers == two.numbers and one.wholes == one.numbers and two.wholes == two.numbers
  local has_repeats = one.wholes and survey(sample, 3).wholes and has_stray_repeats(sample)
  return are_names and #doubtful == 0 and not has_repeats and { 1, 2 } or nil
end

---@param source Input
---@param rows Rows without the header
---@param header? TableRow
---@param options InputOptions
---@return integer[] ends
function columns.of_ends(source, rows, header, options)
  if options.columns then
    return as_asked(options.columns, header)
  end
  local width, widest = 0, nil
  for _, row in ipairs(rows.sample) do
    widest, width = #row.fields > width and row or widest, math.max(width, #row.fields)
  end
  local is_labelled = header and #header.fields >= math.max(width, 3)
  local may_be_headings = not header and rows.separator and counts_columns(rows.sample[1].fields)
  local found = not is_labelled and width <= 2 and { 1, 2 }
    or is_labelled and by_header(rows.sample, header.fields)
    or not is_labelled and not may_be_headings and by_convention(rows.sample, width)
  return found
    or source:refuse(
      is_labelled and header or widest,
      "cannot tell which columns of %s are the ends of an edge; name them with --columns, as in --columns 1,2, or"
        .. " say --input lists or --input matrix",
      escape.quoted((is_labelled and header or widest).text)
    )
end

return columns
