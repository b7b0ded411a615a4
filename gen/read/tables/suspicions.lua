-- Signs that rows which split into two names are no edges: counts, titles, sections, another separator.
local console = require "roomgen.base.console"
local escape = require "roomgen.base.escape"
local headings = require "roomgen.read.tables.headings"
local list = require "roomgen.base.list"
local text = require "roomgen.read.text"

local suspicions = {}

local SOURCES, TOTALS = list.positions { "source", "src", "from" }, list.positions { "total", "sum", "edges", "end" }
local AS_EDGES = "if it is an edge, say --input edges"

---@param name string
---@return boolean
local function has_unmatched_bracket(name)
  return name:gsub("%b()", ""):gsub("%b[]", ""):gsub("%b{}", ""):find("[][(){}]") ~= nil
end

--- For a row that brings a new name.
---@param source Input
---@param row TableRow
---@param ends integer[]
---@param before integer rows
function suspicions.check_new_row(source, row, ends, before)
  local pair = { row.fields[ends[1]], row.fields[ends[2]] }
  for _, name in ipairs(pair) do
    if
      (has_unmatched_bracket(name) or name:find("^{.*}$"))
      and not row.text:find('"' .. name:gsub('"', '""') .. '"', 1, true)
    then
      source:refuse(row, "%s has brackets, so it may be no name; %s", escape.quoted(name), AS_EDGES)
    end
  end
  if before > 0 and SOURCES[pair[1]:lower()] and headings.named_pair(pair, true) then
    source:refuse(row, "%s looks like the header of a second table; %s", escape.quoted(row.text), AS_EDGES)
  end
end

--- How a name is spelt, roughly.
---@param name string
---@return string
local function style_of(name)
  return (name:gsub("%l%l+", "w"):gsub("[^w%L]", "l"):gsub("%u+", "U"):gsub("%d+", "9"):gsub("U[lw]", "Uw"))
end

--- Whether the first row could say how many vertices and edges follow. Those may come in both directions.
---@param people People
---@param others string[] the names of the later rows
---@param a string
---@param b string
---@param later integer rows
---@return boolean
local function may_be_counts(people, others, a, b, later)
  local first, second, highest = text.whole_number(a), text.whole_number(b), 0
  local is_name = list.positions(others)
  for _, name in ipairs(others) do
    if not text.whole_number(name) and (is_name[a] or is_name[b]) then
      return false
    end
    highest = math.max(highest, text.whole_number(name) or 0)
  end
  if not first or not second or later < 2 then
    return false
  end
  local least = math.max(highest, #others)
  local is_doubled = 2 * second == later and second > 1 and people.adjacency:edge_count() <= second + 1
  return (second == later or is_doubled) and first >= least or first == later and first > highest and second >= least
end

--- The first row of a file without a header may be the counts, or a header of unknown words.
---@param source Input
---@param rows Rows
---@param people People
---@param ends integer[]
---@param count integer of rows
function suspicions.check_first_row(source, rows, people, ends, count)
  local row = rows.sample[1]
  local a, b = row.fields[ends[1]], row.fields[ends[2]]
  local others = list.filter(people.names, function(name)
    return people.mentions[people.number[name]] > (name == a and 1 or 0) + (name == b and 1 or 0)
  end)
  local styles = list.positions(list.map(others, style_of))
  local first, second = text.whole_number(a), text.whole_number(b)
  local flags = "say which with --header no or --header yes"
  if may_be_counts(people, others, a, b, count - 1) then
    source:refuse(row, "'%s %s' may be an edge, or the counts of vertices and edges; %s", a, b, flags)
  end
  local is_apart = a ~= b and people.mentions[1] + people.mentions[2] == 2 and #others > 2
  if is_apart and row.is_spaced and not (first and second) then
    source:refuse(row, "%s may be an edge or a title; %s", escape.quoted(row.text), flags)
  elseif is_apart and #list.sorted_keys(styles) == 1 and not styles[style_of(a)] and not styles[style_of(b)] then
    source:refuse(row, "%s may be an edge or a header; %s", escape.quoted(row.text), flags)
  elseif is_apart and not first and #others < 2 * (count - 1) or rows.separator == "," and row.text == "0,1" then
    console.remark(
      "%s, line %d: %s is read as an edge; if it is a header, say --header yes",
      source.name,
      row.number,
      escape.quoted(row.text)
    )
  end
end

--- Rows that declare people come first, as in "1 Ivy" or "n 5", and their other word is never used again.
---@param source Input
---@param rows Rows
---@param people People
---@param ends integer[]
---@param has_header boolean
local function check_sections(source, rows, people, ends, has_header)
  local sample, declared, length, words = rows.sample, {}, 0, 0
  ---@param name string
  ---@return boolean
  local function is_once(name)
    return people.mentions[people.number[name]] == 1
  end
  for _, name in ipairs(people.names) do
    words = words + (text.number(name) and 0 or is_once(name) and 1 or math.huge)
  end
  for _, row in ipairs({ sample[1], rows.is_whole and sample[#sample] or nil }) do
    local a, b = row.fields[ends[1]], row.fields[ends[2]]
    local word = not text.number(a) and a or not text.number(b) and b
    local is_telling = row == sample[1] and not has_header or word and TOTALS[word:lower():match("%a*")]
    if word and is_telling and words <= 2 and #people.names - words > 2 and #sample > 3 then
      source:refuse(
        row,
        "%s has a word among numbers, so it may be a count or a title; %s",
        escape.quoted(row.text),
        AS_EDGES
      )
    end
  end
  while
    sample[length + 1]
    and is_once(sample[length + 1].fields[ends[2]])
    and not declared[sample[length + 1].fields[ends[1]]]
  do
    length, declared[sample[length + 1].fields[ends[1]]] = length + 1, true
  end
  local is_set_off = length > 2
    and length < #sample
    and (words == length or sample[length + 1].number - sample[length].number > sample[2].number - sample[1].number)
  if is_set_off and #people.names == 2 * length then
    source:refuse(
      sample[1],
      "the first %d rows look like a list of the people, not of edges; remove them, or %s",
      length,
      AS_EDGES
    )
  end
end

--- A name that is made of other names, or a column whose every name holds another separator.
---@param source Input
---@param rows Rows
---@param people People
---@param ends integer[]
local function check_separator(source, rows, people, ends)
  local in_column, compound = { {}, {} }, { true, true }
  for _, row in ipairs(rows.sample) do
    for side, column in ipairs(ends) do
      local name = row.fields[column]
      local parts = name:find("[%s,;]") and text.split(name:gsub("[]['\"]", ""):gsub("[%s,;]+", " "), " ") or {}
      in_column[side][name] = true
      local has_separator = #parts > 1
        and (name:find("[,;\t]") or #list.filter(parts, text.number) == #parts)
        and not row.text:find('"')
      compound[side] = compound[side] and (has_separator or name:find(":%s") or has_unmatched_bracket(name))
      if
        #parts > 1 and #list.filter(parts, function(part)
          return not people.number[part]
        end) == 0 or people.number[name:match("^(.-)%s+#")]
      then
        source:refuse(row, "%s may be one name or more; say --input lists or --input edges", escape.quoted(name))
      end
    end
  end
  local shared = list.filter(list.sorted_keys(in_column[1]), function(name)
    return in_column[2][name]
  end)
  if #shared == 0 and (compound[1] or compound[2]) then
    source:refuse(
      rows.sample[1],
      "%s has two kinds of separator; use one, or say --input edges",
      escape.quoted(rows.sample[1].text)
    )
  end
end

--- A name may start like a comment. An edge that was commented out has a known name after the mark.
---@param source Input
---@param rows Rows
---@param people People
local function check_comments(source, rows, people)
  for _, line in ipairs(rows.comments) do
    local first, second = table.unpack(text.split(line.text, rows.separator or "%s") or {})
    local is_name = first and first:find("^[#%%][^%s#%%]") and not people.number[first:sub(2)]
    if people.number[first] or is_name and rows.separator and people.number[second] then
      source:refuse(
        line,
        "%s may be a comment or an edge; put a space after its mark, or its names in double quotes",
        escape.quoted(line.text)
      )
    end
  end
end

--- In the LGL format, what looks like a comment names the other end of the rows below it.
---@param source Input
---@param rows Rows
---@param people People
local function check_lgl(source, rows, people)
  local row_at, telling = {}, nil
  for _, row in ipairs(rows.sample) do
    row_at[row.number] = row
  end
  for _, line in ipairs(rows.comments) do
    local name, below = line.text:match("^# (%S+)$"), row_at[line.number + 1]
    if not name or below and below.fields[1] == name then
      return
    end
    telling = telling or below and people.number[name] and line
  end
  if telling and rows.comments[1].number == 1 and #rows.comments > 1 and rows.dialect == "spaces" then
    source:refuse(
      telling,
      "%s may be a comment, or a vertex of the LGL format; for a comment say --input edges",
      escape.quoted(telling.text)
    )
  end
end

--- Once all the rows are in.
---@param source Input
---@param rows Rows
---@param people People
---@param ends integer[]
---@param header? TableRow
function suspicions.check_names(source, rows, people, ends, header)
  check_comments(source, rows, people)
  check_lgl(source, rows, people)
  if not (header and headings.named_pair(header.fields, true)) then
    check_separator(source, rows, people, ends)
    check_sections(source, rows, people, ends, header ~= nil)
  end
end

return suspicions
