-- Signs that rows which split into two names are no edges: codes, counts, prose, sections, another separator.
local codes = require "roomgen.read.graphs.codes"
local headings = require "roomgen.read.tables.headings"
local list = require "roomgen.base.list"
local text = require "roomgen.read.text"

local suspicions = {}

local SOURCES, TOTALS = list.positions { "source", "src", "from" }, list.positions { "total", "sum", "edges", "end" }

---@class Edges: Rows each row of which has its ends as `a` and `b`
---@field people People
---@field is_linked boolean some name stands at both ends

--- A column of graph6 codes holds graphs. Short names are codes too, but are met in other columns.
---@param rows Rows
function suspicions.check_codes(rows)
  local are_named = rows.options.input or rows.options.columns or headings.named_pair(rows.header, true)
  for column = 1, are_named and 0 or math.min(rows.width, 50) do
    local heading, size = (rows.header[column] or rows.sample[1].fields[column] or ""):lower(), #rows.sample
    local count, is_sure = 0, heading:find("^graph[ _]?6") or heading:find("^sparse6") or heading:find("^[gs]6$")
    for _, row in ipairs(rows.sample) do
      local is_code, is_no_name = codes.is_code(row.fields[column] or "")
      count, is_sure = count + (is_code and 1 or 0), is_sure or is_no_name
    end
    local is_apart = column <= 2 and not rows:are_linked(column, 3 - column) and not rows:are_linked(column, 3)
    local varies = size == 1 or rows:column(column).count > 1
    if is_sure and 2 * count >= size or is_apart and varies and 2 * count > size then
      rows.source:refuse(nil, "column %d looks like graph6; give sound codes alone, one on each line", column)
    end
  end
end

---@param rows Edges
---@param row TableRow that brings a new name
function suspicions.check_new_names(rows, row)
  for _, name in ipairs({ row.a, row.b }) do
    local is_bracketed = text.has_stray_bracket(name) or name:find("^{.*}$")
    if is_bracketed and not row.text:find('"' .. name:gsub('"', '""') .. '"', 1, true) then
      rows.source:refuse(row, "%q has brackets, so it may be no name; put a name like that in double quotes", name)
    end
  end
  if row ~= rows.sample[1] and SOURCES[row.a:lower()] and headings.named_pair({ row.a, row.b }, true) then
    rows.source:refuse(row, "%q looks like the header of a second table", row.text)
  end
end

--- How a name is spelt, roughly.
---@param name string
---@return string
local function style_of(name)
  return (name:gsub("%l%l+", "w"):gsub("[^w%L]", "l"):gsub("%u+", "U"):gsub("%d+", "9"):gsub("U[lw]", "Uw"))
end

--- The first row of a file without a header may be a header of unknown words, or may say how many
--- vertices and edges follow. Those may come in both directions.
---@param rows Edges
function suspicions.check_first_row(rows)
  local people, row, later, styles, highest, has_words = rows.people, rows.sample[1], rows.taken - 1, {}, 0, false
  for v, name in ipairs(people.names) do
    if people.mentions[v] > (name == row.a and 1 or 0) + (name == row.b and 1 or 0) then
      styles[#styles + 1] = style_of(name)
      highest, has_words = math.max(highest, text.whole_number(name) or 0), has_words or not text.whole_number(name)
    end
  end
  local first, second, least = text.whole_number(row.a), text.whole_number(row.b), math.max(highest, #styles)
  local is_apart = #styles == #people.names - (row.a == row.b and 1 or 2)
  local edges = second and 2 * second == later and people.adjacency:edge_count() <= second + 1 and second > 1 and second
  local are_counts = first and second and later > 1 and (is_apart or not has_words)
  are_counts = are_counts
    and (second == (edges or later) and first >= least or first == later and first > highest and second >= least)
  is_apart = is_apart and row.a ~= row.b and #styles > 2
  local is_title = rows.dialect == "mixed separators" and not row.masked:find("[,;\t]") and not (first and second)
  local is_odd = text.count_distinct(styles) == 1 and styles[1] ~= style_of(row.a) and styles[1] ~= style_of(row.b)
  local other = are_counts and "the counts" or is_apart and (is_title and "a title" or is_odd and "a header")
  if other then
    rows.source:refuse(row, "%q may be an edge or %s; --header yes skips it, --header no keeps it", row.text, other)
  elseif is_apart and not first and #styles < 2 * later or rows.separator == "," and row.text == "0,1" then
    rows.source:remark(row, "%q is read as an edge; if it is a header, say --header yes", row.text)
  end
end

--- Rows that declare people come first, as in "1 Ivy" or "n 5", and their other word is never used again.
---@param rows Edges
local function check_sections(rows)
  local people, sample, declared, length, words = rows.people, rows.sample, {}, 0, 0
  for v, name in ipairs(people.names) do
    words = words + (text.number(name) and 0 or people.mentions[v] == 1 and 1 or math.huge)
  end
  for index, row in ipairs(sample) do
    local word = not text.number(row.a) and row.a or not text.number(row.b) and row.b
    local is_total = word and (index == 1 or rows.is_whole and index == #sample) and TOTALS[word:lower():match("%a*")]
    local is_telling = is_total or word and index == 1 and not rows.header[1]
    if is_telling and words <= 2 and #people.names - words > 2 and #sample > 3 then
      rows.source:refuse(row, "%q may be a count or a title; remove it, or if not, say --input edges", row.text)
    elseif length == index - 1 and people.mentions[people.number[row.b]] == 1 and not declared[row.a] then
      length, declared[row.a] = index, true
    end
  end
  local after = length > 2 and #people.names == 2 * length and sample[length + 1]
  if after and (words == length or after.number - sample[length].number > sample[2].number - sample[1].number) then
    rows.source:refuse(sample[1], "the first %d rows look like a list of the people; remove them", length)
  end
end

--- A name that is made of other names, or a column whose every name holds another separator.
---@param rows Edges
---@param side "a"|"b"
local function check_separator(rows, side)
  local number, is_compound = rows.people.number, not rows.is_linked
  for _, row in ipairs(rows.sample) do
    local name = row[side]
    local parts = text.fields(name:gsub("[]['\"]", ""), "%s,;")
    if #parts > 1 and text.count_among(parts, number) == #parts or number[name:match("^(.-)%s#")] then
      rows.source:refuse(row, "%q may be a list of names; say --input lists, or if it is one name --input edges", name)
    end
    local has_more = #parts > 1 and (name:find("[,;\t]") or #list.filter(parts, text.number) == #parts)
    has_more = has_more and not row.text:find('"') or name:find(":%s") or text.has_stray_bracket(name)
    is_compound = is_compound and (has_more or name:find("^%d+%-+>?%d+$") or name:find("^%a%-+>?%a$"))
  end
  if is_compound then
    rows.source:refuse(rows.sample[1], "%q has two kinds of separator; use one", rows.sample[1].text)
  end
end

--- The ends are most of a list of edges, or else its names come again. A title or a sentence has neither.
---@param rows Edges
local function check_yield(rows)
  local mentions, number, fields, wordy, odd, prose = rows.people.mentions, rows.people.number, 0, 0, nil, nil
  for index, row in ipairs(rows.sample) do
    local words = #row.fields - 2 - #list.filter(table.move(row.fields, 3, #row.fields, 1, {}), text.number)
    local a, b = mentions[number[row.a]], mentions[number[row.b]]
    fields, wordy = fields + #row.fields, wordy + (words > 0 and 1 or 0)
    odd = odd or words > (index > 1 and 1 or 0) and math.min(a, b) == 1 and row
    prose = prose or words > 2 and a + b == 2 and row
  end
  local size, people, has_header = #rows.sample, #rows.people.names, rows.header[1]
  local is_idle = people == 2 * size and size > 1 and rows.width > 2 and (has_header or wordy > 0)
  local is_lost = fields > 4 * size and (not rows.is_linked or has_header and people > size + 1)
  local culprit = rows.dialect == "spaces" and not has_header and (prose or 2 * wordy <= size and odd)
    or (is_idle or is_lost) and rows.sample[1]
  if culprit then
    rows.source:refuse(culprit, "%q is in no format that is read; as an edge, most of it would be lost", culprit.text)
  end
end

--- A name may start like a comment, though an edge that was commented out has a known name after the
--- mark. In the LGL format, every comment names the other end of the rows below it.
---@param rows Edges
local function check_comments(rows)
  local number, comments, telling = rows.people.number, rows.comments or {}, nil
  local is_lgl = #comments > 1 and comments[1].number == 1 and rows.dialect == "spaces"
  for _, line in ipairs(comments) do
    local first, second = table.unpack(text.split(line.text, rows.separator or "%s") or {}, 1, 2)
    local is_name = first and first:find("^[#%%][^%s#%%]") and not number[first:sub(2)]
    if number[first] or is_name and rows.separator and number[second] then
      rows.source:refuse(line, "%q may be a comment or an edge; put a space after its mark, or quote it", line.text)
    end
    is_lgl = is_lgl and line.text:find("^# %S+$") and not (line.below and line.below.fields[1] == second)
    telling = telling or line.below and number[second] and line
  end
  if is_lgl and telling then
    rows.source:refuse(telling, "%q looks like a vertex of the LGL format, which is not read", telling.text)
  end
end

--- Once all the rows are in. Headings that name the ends vouch for the rows.
---@param rows Edges
function suspicions.check_table(rows)
  check_comments(rows)
  if not headings.named_pair(rows.header, true) then
    check_separator(rows, "a")
    check_separator(rows, "b")
    check_sections(rows)
  end
  if not (rows.options.columns or headings.named_pair(rows.header) or headings.are_known(rows.header)) then
    check_yield(rows)
  end
end

return suspicions
