-- Finds a table's header, and the two columns that hold the ends of its edges.
local headings = require "roomgen.read.tables.headings"
local list = require "roomgen.base.list"
local text = require "roomgen.read.text"

local columns = {}

local MAX_COMPARED = 12 -- columns
local UNSETTLED = "%q is in no format that is read; %sif two columns are the ends of edges, name them with --columns"
local UNEVEN = "remove a title or a note; if each row starts with its owner, say --input lists (if not, try metis); "

--- As pandas heads columns that have no names.
---@param fields string[]
---@return boolean
local function counts_columns(fields)
  return #fields > 1 and table.concat(fields, " ") == table.concat(list.range(0, #fields - 1), " ")
end

--- R and pandas give the row names no heading, so the rows may be longer than the header by one.
---@param rows Rows
---@return any has_header
---@return boolean is_short that empty heading is left out
function columns.has_header(rows)
  local first, below, is_repeated, numeric = rows.sample[1], rows:part(2), false, {}
  local fields, is_heading = first.fields, list.with(list.positions(first.fields), { [""] = false })
  local is_short = #fields > 1 and below.width == #fields + 1 and below.is_even and below:column(1).is_distinct
  local has_row_names, stem = is_short and #below.sample > 1, (fields[1] or ""):match("^(%a+ ?)%d+$")
  is_short = is_short and (not text.number(fields[1]) or counts_columns(fields))
  for _, row in ipairs(below.sample) do
    is_repeated = is_repeated or text.count_among(row.fields, is_heading) > 0
      or stem and stem == (row.fields[1] or ""):match("^(%a+ ?)%d+$") -- Student 1 above Student 7
  end
  for column = 1, math.min(#fields, MAX_COMPARED) do
    numeric[#numeric + 1] = below:column(column).numbers and below:column(column).count > 0 and column or nil
  end
  if rows.has_owners or first.has_attributes or #fields < 2 or fields[1] == "" then
    return fields[1] == "" and #fields > 2 and not rows.has_owners, is_short
  elseif first.is_underlined and not (below.sample[1] or first).is_underlined then
    return true, is_short
  elseif counts_columns(fields) then
    local are_words = #below.sample > 1 and (numeric[1] or 3) > 2 and not (is_repeated and #fields == 2)
    return has_row_names and below:column(1).counts_rows or are_words, is_short
  end
  local is_telling = numeric[#fields == 2 and 2 or 1] or has_row_names or headings.are_known(fields)
  local has_ranks = (" " .. table.concat(fields, " ")):find(" [Nn]ame 1 2[ %d]*$") and below:column(1).is_distinct
  return has_ranks or is_telling and not is_repeated and #list.filter(fields, text.number) == 0, is_short
end

--- Of the candidates, the only two that can be the ends and have names in common; or else the only two of words.
---@param rows Rows
---@param candidates integer[]
---@return integer[]?
local function by_content(rows, candidates)
  local found, words = {}, {}
  for index, b in ipairs(table.move(candidates, 1, MAX_COMPARED, 1, {})) do
    words[#words + 1] = not rows:column(b).numbers and b or nil
    for _, a in ipairs(table.move(candidates, 1, index - 1, 1, {})) do
      found[#found + 1] = rows:could_be_ends(a, b) and rows:are_linked(a, b) and { a, b } or nil
    end
  end
  local are_single_pairs = #words == 2 and rows:column(words[1]).is_distinct and rows:column(words[2]).is_distinct
  return #words == 2 and #found == 0 and not are_single_pairs and words or #found == 1 and found[1] or nil
end

--- Headings come first, but where the names below them say otherwise, nothing is settled.
---@param rows Rows
---@return integer[]?
local function by_header(rows)
  local header, ends, candidates, numbered = rows.header, headings.named_pair(rows.header), headings.sift(rows.header)
  local start_is_linked = rows:could_be_ends(1, 2) and rows:are_linked(1, 2)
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
  ends = ends or numbered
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
---@return any
local function may_hold_people(rows, column)
  local one, other, is_linked = rows:column(1), rows:column(column), rows:are_linked(1, 2)
  local has_names = rows:are_linked(column, 1) or rows:are_linked(column, 2)
  if not (other.wholes and one.wholes) then
    local style = text.style_of(other.last or "")
    local is_word = rows.dialect == "spaces" and not (other.last or ""):find("^[%p\xe2]%U*$") -- a (note) or a *
    local is_alike = style == text.style_of(one.last or "") or style == text.style_of(rows:column(2).last or "")
    local is_stray = other.is_distinct and (is_alike and other.count > 1 or not other.is_full and (is_alike or is_word))
    return not other.numbers and (has_names or is_stray or is_alike and not is_linked and other.count > 2)
  end
  local may_be_an_end = column == 3 and (one.counts_rows or #rows.sample <= 2) and rows:could_be_ends(2, 3)
  local are_owners = one.is_distinct and text.count_among(list.sorted_keys(other.values), one.values) == other.count
  local may_be_listed = has_names and (are_owners or not is_linked)
  return not other.is_full or column > 4 or other.count > 1 and (may_be_an_end or may_be_listed)
end

--- Without a header the ends come first, or are the only two columns of words. Pairs that repeat
--- before a whole number, unless all do, are more likely not the pairs.
---@param rows Rows
---@return integer[]?
local function by_convention(rows)
  local one, two, words, is_doubtful = rows:column(1), rows:column(2), {}, rows.width > 4 and not rows:are_linked(1, 2)
  for column = 1, math.min(rows.width, MAX_COMPARED) do
    words[#words + 1] = not rows:column(column).numbers and column or nil
    is_doubtful = is_doubtful or column > 2 and may_hold_people(rows, column)
  end
  if #words == 2 and words[2] > 2 then
    return rows:could_be_ends(words[1], words[2]) and rows:are_linked(words[1], words[2]) and words or nil
  end
  local count = text.count_distinct(list.map(rows.sample, function(row)
    local a, b = row.fields[1] or "", row.fields[2] or ""
    return a < b and a .. "\n" .. b or b .. "\n" .. a
  end))
  local are_names = one.numbers == two.numbers and one.wholes == one.numbers and two.wholes == two.numbers
  local has_repeats = one.wholes and rows:column(3).wholes and count < #rows.sample and 2 * count ~= #rows.sample
  return are_names and not is_doubtful and not has_repeats and { 1, 2 } or nil
end

---@param rows Rows without the header
---@return integer[] ends
function columns.of_ends(rows)
  local source, header, width, written = rows.source, rows.header, rows.width, rows.source.options.columns
  local asked = written and text.split(written, ",") or {}
  for side, name in ipairs(asked) do -- numbers count the file's columns, with its margin
    local number = (math.tointeger(text.whole_number(name) or 0) or 0) - rows.margin
    asked[side] = number > 0 and number or list.positions(header)[name]
    source:refuse_if(not asked[side], nil, "--columns: no column is headed %q", name)
  end
  local is_faulty = written and (#asked ~= 2 or asked[1] == asked[2])
  source:refuse_if(is_faulty, nil, "--columns needs two headings or numbers from 1, such as 2,3; not %q", written)
  local is_labelled = #header >= math.max(width, 3)
  local may_be_headings = not header[1] and rows.separator and counts_columns(rows.sample[1].fields)
  return written and asked
    or not is_labelled and (width <= 2 and { 1, 2 } or not may_be_headings and by_convention(rows))
    or is_labelled and by_header(rows)
    or source:refuse(rows.widest, UNSETTLED, rows.widest.text, rows.is_even and "" or UNEVEN)
end

return columns
