-- Finds a table's header, and the two columns that hold the ends of its edges.
local errors = require "roomgen.base.errors"
local escape = require "roomgen.base.escape"
local headings = require "roomgen.read.tables.headings"
local list = require "roomgen.base.list"
local text = require "roomgen.read.text"

local columns = {}

local MAX_COMPARED = 12 -- columns
local LISTS = "these rows may be lists, for --input metis or, if each starts with its owner, --input lists; "
local UNSETTLED = "cannot tell which columns of %q are the ends of an edge; if two are, name them with --columns"

--- Whether two columns could be the ends: full, and without a loop.
---@param rows Rows
---@param a integer
---@param b integer
---@return boolean
local function could_be_ends(rows, a, b)
  return rows:count(function(row)
    return (row.fields[a] or "") == "" or (row.fields[b] or "") == "" or row.fields[a] == row.fields[b]
  end) == 0
end

--- As pandas heads columns that have no names.
---@param fields string[]
---@return boolean
local function counts_columns(fields)
  return #fields > 1 and table.concat(fields, " ") == table.concat(list.range(0, #fields - 1), " ")
end

---@param fields string[]
---@param below Rows
---@param has_row_names boolean
---@return boolean
local function is_header(fields, below, has_row_names)
  local is_heading, numeric = list.with(list.positions(fields), { [""] = false }), {}
  local is_repeated = below:count(function(row)
    return text.count_among(row.fields, is_heading) > 0
  end) > 0
  for column = 1, math.min(#fields, MAX_COMPARED) do
    numeric[#numeric + 1] = below:column(column).numbers and below:column(column).count > 0 and column or nil
  end
  if fields[1] == "" then
    return #fields > 2
  elseif counts_columns(fields) then
    return has_row_names and below:column(1).counts_rows
      or #below.sample > 1 and (numeric[1] or 3) > 2 and not (is_repeated and #fields == 2)
  elseif #fields < 2 or is_repeated or #list.filter(fields, text.number) > 0 then
    return false
  end
  return numeric[#fields == 2 and 2 or 1] ~= nil or has_row_names or headings.are_known(fields)
end

--- R and pandas give the row names no heading, so the rows may be longer than the header by one.
---@param rows Rows
function columns.take_header(rows)
  local fields, below, options = rows.sample[1].fields, rows:part(2), rows.options
  local has_row_names = #fields > 1 and below.width == #fields + 1 and below.is_even and below:column(1).is_distinct
  local is_asked = options.header == "yes" or not options.header and (options.columns or ""):find("[^%d%s,]")
  local may_have_one = not options.header and not rows.has_owners and not rows.sample[1].has_attributes
  if is_asked or may_have_one and is_header(fields, below, has_row_names and #below.sample > 1) then
    if has_row_names and (not text.number(fields[1]) or counts_columns(fields)) then
      table.insert(fields, 1, "")
    end
    rows.header = rows:take().fields
    rows:describe(below.sample, below.is_whole)
  end
end

---@param written string
---@param header string[]
---@return integer[]
local function as_asked(written, header)
  local found = list.map(text.split(written, ",") or {}, function(name)
    local number = math.tointeger(text.whole_number(name) or 0)
    return (number or 0) > 0 and number
      or list.positions(header)[name]
      or errors.bad_input("--columns: no column is headed %s", escape.quoted(name))
  end)
  if #found ~= 2 or found[1] == found[2] then
    errors.bad_input("--columns needs two headings or numbers from 1, such as 2,3; not %s", escape.quoted(written))
  end
  return found
end

--- Of the candidates, the only two that can be the ends and have names in common.
---@param rows Rows
---@param candidates integer[]
---@return integer[]?
local function by_content(rows, candidates)
  local found, words = {}, {}
  for index, b in ipairs(table.move(candidates, 1, MAX_COMPARED, 1, {})) do
    words[#words + 1] = not rows:column(b).numbers and b or nil
    for _, a in ipairs(table.move(candidates, 1, index - 1, 1, {})) do
      found[#found + 1] = rows:are_linked(a, b) and could_be_ends(rows, a, b) and { a, b } or nil
    end
  end
  return #words == 2 and #found == 0 and words or #found == 1 and found[1] or nil
end

--- Headings come first, but where the names below them say otherwise, nothing is settled.
---@param rows Rows
---@return integer[]?
local function by_header(rows)
  local header, candidates, ends = rows.header, headings.candidates(rows.header), headings.named_pair(rows.header)
  local start_is_linked = could_be_ends(rows, 1, 2) and rows:are_linked(1, 2)
  if ends and ends[1] > 2 and start_is_linked and candidates[2] == 2 then -- as in person, friend, start, end
    return headings.are_known { header[1], header[2] } and { 1, 2 } or nil
  elseif ends and ends[2] == 2 or #candidates < 2 and not ends then
    return ends
  elseif not ends and #candidates == 2 then -- as in id, friend, note, a heading may only look like a counter
    local is_doubtful = candidates[1] == 2 and header[1] ~= "" and start_is_linked
    is_doubtful = is_doubtful and not rows:are_linked(2, candidates[2])
    return not is_doubtful and candidates or not rows:column(1).counts_rows and { 1, 2 } or nil
  elseif not ends and text.number(header[candidates[1]]) then -- such headings say nothing, so the ends must come first
    ends = by_content(rows, candidates)
    return ends and ends[2] == candidates[2] and ends or nil
  end
  ends = ends or headings.numbered_pair(header, candidates)
  for _, column in ipairs(ends and candidates or {}) do -- a third may name the same people: name, friend1, friend2
    local may_name_people = headings.is_person(header[column]) or not rows:column(column).numbers
    if column ~= ends[1] and column ~= ends[2] and may_name_people and rows:are_linked(column, ends[1]) then
      return nil
    end
  end
  return ends or by_content(rows, candidates)
end

--- Whether a further column of a table without a header may hold people, and not attributes.
---@param rows Rows
---@param column integer
---@return boolean
local function may_hold_people(rows, column)
  local one, other = rows:column(1), rows:column(column)
  local is_full, are_owners, has_names = true, one.is_distinct, rows:are_linked(column, 1) or rows:are_linked(column, 2)
  if not (other.wholes and one.wholes) then
    return has_names and not other.numbers
  end
  for _, row in ipairs(rows.sample) do
    is_full, are_owners = is_full and row.fields[column], are_owners and one.values[row.fields[column]]
  end
  local may_be_an_end = column == 3 and (one.counts_rows or #rows.sample <= 2) and could_be_ends(rows, 2, 3)
  local may_be_listed = has_names and (are_owners or not rows:are_linked(1, 2))
  return not is_full or column > 4 or other.count > 1 and (may_be_an_end or may_be_listed)
end

--- Without a header the ends come first, or are the only two columns of words. Pairs that repeat
--- before a whole number, unless all do, are more likely not the pairs.
---@param rows Rows
---@return integer[]?
local function by_convention(rows)
  local one, two, words, pairs_seen, is_doubtful = rows:column(1), rows:column(2), {}, {}, false
  for column = 1, math.min(rows.width, MAX_COMPARED) do
    words[#words + 1] = not rows:column(column).numbers and column or nil
    is_doubtful = is_doubtful or column > 2 and may_hold_people(rows, column)
  end
  if #words == 2 and words[2] > 2 then
    return could_be_ends(rows, words[1], words[2]) and rows:are_linked(words[1], words[2]) and words or nil
  end
  for index, row in ipairs(rows.sample) do
    local a, b = row.fields[1] or "", row.fields[2] or ""
    pairs_seen[index] = a < b and a .. "\n" .. b or b .. "\n" .. a
  end
  local count = text.count_distinct(pairs_seen)
  local are_names = one.numbers == two.numbers and one.wholes == one.numbers and two.wholes == two.numbers
  local has_repeats = one.wholes and rows:column(3).wholes and count < #pairs_seen and 2 * count ~= #pairs_seen
  return are_names and not is_doubtful and not has_repeats and { 1, 2 } or nil
end

---@param rows Rows without the header
---@return integer[] ends
function columns.of_ends(rows)
  local header, width, widest = rows.header, rows.width, rows.widest
  local is_labelled = #header >= math.max(width, 3)
  local may_be_headings = not header[1] and rows.separator and counts_columns(rows.sample[1].fields)
  return rows.options.columns and as_asked(rows.options.columns, header)
    or not is_labelled and (width <= 2 and { 1, 2 } or not may_be_headings and by_convention(rows))
    or is_labelled and by_header(rows)
    or rows.source:refuse(widest, (rows.is_even and "" or LISTS) .. UNSETTLED, widest.text)
end

return columns
