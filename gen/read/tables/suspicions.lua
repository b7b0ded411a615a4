-- Signs that rows which split into two names are no edges: codes, counts, sections, another separator.
local codes = require "roomgen.read.graphs.codes"
local headings = require "roomgen.read.tables.headings"
local list = require "roomgen.base.list"
local text = require "roomgen.read.text"

local suspicions = {}

local SOURCES = list.positions { "source", "src", "from" }

---@class Edges: Rows each row of which has its two `ends` as `a` and `b`
---@field people People

--- A column of graph6 codes holds graphs. Short names are codes too, but are met in other columns.
---@param rows Rows
function suspicions.check_codes(rows)
  local source, size = rows.source, #rows.sample
  local are_named = source.options.input or source.options.columns or headings.named_pair(rows.header, true)
  for column = 1, are_named and 0 or math.min(rows.width, 50) do
    local heading = (rows.header[column] or rows.sample[1].fields[column] or ""):lower()
    local count, is_sure = 0, heading:find("^graph[ _]?6") or heading:find("^sparse6") or heading:find("^[gs]6$")
    for _, row in ipairs(rows.sample) do
      local is_code, is_no_name = codes.is_code(row.fields[column] or "")
      count, is_sure = count + (is_code and 1 or 0), is_sure or is_no_name
    end
    local is_apart = column <= 2 and not rows:are_linked(column, 3 - column) and not rows:are_linked(column, 3)
    local varies = size == 1 or rows:column(column).count > 1
    local has_codes = is_sure and 2 * count >= size or is_apart and varies and 2 * count > size
    source:refuse_if(has_codes, nil, "column %d looks like graph6; give sound codes alone, one on each line", column)
  end
end

---@param rows Edges
---@param row TableRow that brings a new name
function suspicions.check_new_names(rows, row)
  for _, name in ipairs({ row.a, row.b }) do
    local is_bracketed = text.has_stray_bracket(name) or name:find("^{.*}$")
    local is_bare = is_bracketed and not row.text:find('"' .. name:gsub('"', '""') .. '"', 1, true)
    rows.source:refuse_if(is_bare, row, "%q has brackets, so it may be no name; put such a name in double quotes", name)
  end
  local is_header = row ~= rows.sample[1] and SOURCES[row.a:lower()] and headings.named_pair({ row.a, row.b }, true)
  rows.source:refuse_if(is_header, row, "a title or a second table stands above the header %q; remove it", row.text)
end

--- The first row of a file without a header may be a header of unknown words, a title, or may say how many
--- vertices and edges follow. Those may come in both directions.
---@param rows Edges
function suspicions.check_first_row(rows)
  local source, people, row, later = rows.source, rows.people, rows.sample[1], rows.people.joins
  local styles, highest, has_words = {}, 0, false
  for v, name in ipairs(people.names) do
    if people.mentions[v] > (name == row.a and 1 or 0) + (name == row.b and 1 or 0) then
      styles[#styles + 1] = text.style_of(name)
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
  local is_title = is_apart and rows.dialect == "mixed separators" and not row.masked:find("[,;\t]")
  local is_stray = not (has_words or source.options.input) and #styles > 2 and later > 2 -- "n 5"
  local is_odd = is_apart and styles[1] ~= text.style_of(row.a) and styles[1] ~= text.style_of(row.b)
  local other = are_counts and "the counts"
    or (is_title or is_stray) and not (first and second) and "a title"
    or is_odd and text.count_distinct(styles) == 1 and "a header"
  source:refuse_if(other, row, "%q may be an edge or %s; --header yes skips it, --header no keeps it", row.text, other)
  if is_apart and not first and #styles < 2 * later or rows.separator == "," and row.text == "0,1" then
    source:remark(row, "%q is read as an edge; if it is a header, say --header yes", row.text)
  end
end

--- Rows that declare people come first, as in "1 Ivy", and their other word is never used again.
---@param rows Edges
---@return integer|false? how many
local function count_declarations(rows)
  local people, sample, declared, length, words = rows.people, rows.sample, {}, 0, 0
  for v, name in ipairs(people.names) do
    words = words + (text.number(name) and 0 or people.mentions[v] == 1 and 1 or math.huge)
  end
  for index, row in ipairs(sample) do
    if length == index - 1 and people.mentions[people.number[row.b]] == 1 and not declared[row.a] then
      length, declared[row.a] = index, true
    end
  end
  local after = length > 2 and #people.names == 2 * length and sample[length + 1]
  local is_parted = after and after.number - sample[length].number > sample[2].number - sample[1].number
  return after and (words == length or is_parted) and length
end

--- A name that is made of other names, or of one and a bullet or a weight; or a column with another separator.
---@param rows Edges
---@param column integer
---@param other integer the other end
---@param is_named any the headings say so
local function check_names(rows, column, other, is_named)
  local source, number, is_compound = rows.source, rows.people.number, not (is_named or rows:are_linked(column, other))
  for _, row in ipairs(rows.sample) do
    local name, plain = row.fields[column], row.fields[column]:gsub("[]['\"]", "")
    local parts, listed = text.fields(plain, "%s,;"), text.fields(plain:gsub(" and ", ","), ",;&/|+")
    local known = rows:column(other).values[name] and 0 or text.count_among(listed, number)
    local is_list = #listed > 1 and (known == #listed or known > 0 and name:find("[,;]"))
      or #parts > 1 and text.count_among(parts, number) == #parts
    source:refuse_if(is_list, row, "%q may be a list of names; say --input lists, or for one name --input edges", name)
    local core = name:match("^[%p%d•]+%s+(.+)") or name:match("^(.-)%s#") or name:match("^(.-)%s[%p%d%s]+$")
    source:refuse_if(number[core], row, "%q may be %q and something else; remove that, or give it a column", name, core)
    local has_more = #parts > 1 and (name:find("[,;\t]") or #list.filter(parts, text.number) == #parts)
    has_more = has_more and not row.text:find('"') or name:find(":%s") or text.has_stray_bracket(name)
    is_compound = is_compound and (has_more or name:find("^%d+%-+>?%d+$") or name:find("^%a%-+>?%a$"))
  end
  source:refuse_if(is_compound, rows.sample[1], "%q has two kinds of separator; use one", rows.sample[1].text)
end

--- Once all the rows are in. A name may start like a comment, though an edge that was commented out has a known
--- name after the mark. In the LGL format, every comment names the other end of the rows below it.
---@param rows Edges
function suspicions.check_table(rows)
  local source, number, comments, telling = rows.source, rows.people.number, rows.comments, nil
  local is_lgl = #comments > 1 and comments[1].number == 1 and rows.dialect == "spaces"
  for _, line in ipairs(comments) do
    local first, second = table.unpack(text.split(line.text, rows.separator or "%s") or {}, 1, 2)
    local is_name = first and first:find("^[#%%][^%s#%%]") and not number[first:sub(2)]
    local is_edge = number[first] or is_name and rows.separator and number[second]
    source:refuse_if(is_edge, line, "%q may be a comment or an edge; put a space after the mark or quote it", line.text)
    is_lgl = is_lgl and line.text:find("^# %S+$") and not (line.below and line.below.fields[1] == second)
    telling = telling or line.below and number[second] and line
  end
  source:refuse_if(is_lgl and telling, telling, "this looks like a vertex of the LGL format, which is not read")
  local is_named = headings.named_pair(rows.header, true)
  check_names(rows, rows.ends[1], rows.ends[2], is_named)
  check_names(rows, rows.ends[2], rows.ends[1], is_named)
  local length = not is_named and count_declarations(rows)
  source:refuse_if(length, rows.sample[1], "the first %d rows look like a list of the people; remove them", length)
end

return suspicions
