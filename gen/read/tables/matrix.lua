-- Rows of an adjacency matrix, with or without labels. Any entry but 0 is an edge.
local headings = require "roomgen.read.tables.headings"
local list = require "roomgen.base.list"
local people_module = require "roomgen.read.graphs.people"
local spelling = require "roomgen.read.graphs.spelling"
local text = require "roomgen.read.text"

local matrix = {}

local ZEROS = list.positions { "", "0", "-", "–", "—", ".", "false", "f", "no", "n" }
local ONES = list.positions(text.fields "1 true t yes y ✓ ✔ ✔\u{fe0f} ✅ • ●")
local CROSSES = list.positions(text.fields "x X × ✗ ✘ ❌")

---@class MatrixLayout
---@field n integer
---@field labels? string[] of the columns
---@field skipped integer 1 if the rows have labels
---@field are_same? boolean those are the columns' labels, in any order
---@field is table<"full"|"binary"|"hollow"|"symmetric"|"half", boolean>

---@param cell? string
---@param may_be_missing? boolean
---@return number?
function matrix.value_of(cell, may_be_missing)
  local word = (cell or ""):lower()
  local is_zero = ZEROS[word] or may_be_missing and (spelling.MISSING_VALUES[word:gsub("^#", "")] or word:find("^%p+$"))
  return is_zero and 0 or (ONES[word] or CROSSES[word]) and 1 or text.number(word)
end

--- The layout, if all entries are numbers, and rows and columns could be the same people. Labels may
--- differ where a program made them up, as 0, V1 or [,1], or where R has made them into names.
---@param body Rows
---@param head? string[]
---@param skipped integer
---@return MatrixLayout?
local function layout_of(body, head, skipped)
  local sample = body.sample
  local n = body.is_whole and #sample or sample[1] and #sample[1].fields - skipped or 0
  local corner = head and #head - n or 0
  local is_star = body.width < 2 or body.width == 2 and head and body:column(2).last == head[1] -- as lists
  local is_bare = head and head[1] ~= "" and (n < 2 or is_star)
  local is_data = corner == 1 and (text.number(head[1]) or 0) ~= 0 or is_bare
    or not head and skipped == 1 and n > 2 and not text.number(sample[1].fields[1]) and body:part(2):column(1).numbers
  if #sample == 0 or #sample > n or corner < 0 or corner > skipped or is_data then
    return nil
  end
  local labels, sides = head and table.move(head, corner + 1, #head, 1, {}), {}
  local place, are_same, are_made_up = list.positions(labels or {}), labels and skipped == 1, true
  local is = { full = true, binary = true, hollow = true, symmetric = true }
  for i, row in ipairs(sample) do
    if labels and skipped == 1 then
      local label, as_in_r = labels[i], (row.fields[1] or ""):gsub("[^%w\128-\255_]", ".")
      are_same = are_same and place[row.fields[1]] ~= nil
      are_made_up = are_made_up
        and (label:find("^[VX]?%d+$") or label:find("^%[,%d+%]$") or label == as_in_r or label == "X" .. as_in_r)
    end
    is.full = is.full and #row.fields == n + skipped
    for j = 1, #row.fields - skipped do
      local cell = row.fields[j + skipped]
      local value = matrix.value_of(cell, true)
      if not value or j > n or row.has_attributes or place[cell] and cell:find("^%a") then
        return nil
      end
      is.binary, is.hollow = is.binary and (value == 0 or value == 1), is.hollow and (i ~= j or value == 0)
      is.symmetric = is.symmetric and (not sample[j] or value == matrix.value_of(sample[j].fields[i + skipped], true))
      sides[j > i] = sides[j > i] or i ~= j and value ~= 0
    end
  end
  is.half = not (sides[true] and sides[false])
  local are_distinct = (not labels or text.count_distinct(labels) == n) and (skipped == 0 or body:column(1).is_distinct)
  local is_sound = are_distinct and (are_same or are_made_up)
  return is_sound and { n = n, labels = labels, skipped = skipped, are_same = are_same, is = is } or nil
end

--- Three rows of three numbers may be weighted edges too, so without labels the entries must show it.
---@param layout MatrixLayout
---@param rows Rows
---@return boolean
local function is_evident(layout, rows)
  local is, n, drops_loops = layout.is, layout.n, rows.source.options.loops == "drop"
  if layout.are_same then
    local is_named = not text.number(layout.labels[1])
    return is.hollow or is.binary and n > 2 or is.full and (is_named or n > 2 and (is.symmetric or drops_loops))
  end
  local has_shape = n > 2 and (is.full or layout.labels ~= nil and layout.skipped == 1)
  local is_hollow = is.hollow or drops_loops and not layout.labels and layout.skipped == 0
  return has_shape and (is.binary and (is_hollow or is.symmetric) or is_hollow and (is.symmetric or is.half))
end

--- The matrix is all the rows, or those up to an empty line that comes where a square ends.
---@param rows Rows with any header
---@param is_asked? boolean
---@return MatrixLayout?
function matrix.layout(rows, is_asked)
  local first, header, parts, possible = rows.sample[1], rows.source.options.header, { rows }, nil
  for last = #first.fields - 1, #first.fields + 1 do
    parts[#parts + 1] = last > 0 and (rows.sample[last + 1] or {}).follows_gap and rows:part(1, last) or nil
  end
  -- A matrix of one or two rows shows only by standing before others, whose rows start with 0 or 1.
  local has_gap = #first.fields <= 2 and (rows.sample[#first.fields + 1] or {}).follows_gap
  local least = has_gap and layout_of(rows:part(1, #first.fields), nil, 0)
  if least and least.is.hollow and least.is.binary and least.is.full and (is_asked or rows:column(1).count <= 2) then
    return least
  end
  for _, part in ipairs(rows.has_owners and {} or parts) do
    for _, has_header in ipairs(header and { header == "yes" } or { true, false }) do
      for skipped = 1, 0, -1 do
        local layout = layout_of(part:part(has_header and 2 or 1), has_header and first.fields or nil, skipped)
        -- After a 0 in the corner, numbers may be labels or weights.
        if layout and has_header and not header and #first.fields > layout.n and text.number(first.fields[1]) then
          local are_labels = layout.are_same and layout.is.symmetric and not layout.is.half
          are_labels = are_labels and text.number(first.fields[2]) and (layout.is.binary or rows:column(1).counts_rows)
          rows.source:refuse_if(are_labels and layout.n > 2, first, "say --header yes if these are labels, or else no")
          layout = not text.number(first.fields[2]) and layout or nil
        end
        if layout and (part == rows or layout.n > 1) and is_evident(layout, rows) then
          return layout
        end
        possible = is_asked and layout and layout.is.full and layout or possible
      end
    end
  end
  return possible or is_asked and rows.source:refuse(first, "this is no square matrix with the same labels both ways")
end

--- A matrix with a slip in it, or with a diagonal, must not be taken for edges between its entries.
---@param rows Rows without the header
---@return string?
function matrix.doubt(rows)
  local header, cells, numbers, binary, labelled = rows.header, 0, 0, 0, 0
  local labels, square = list.positions(list.map(header, string.lower)), layout_of(rows, nil, 0)
  for _, row in ipairs(rows.sample) do
    labelled = labelled + (row.fields[1] and labels[row.fields[1]:lower()] and 1 or 0)
    for column = 2, #row.fields do
      local value = matrix.value_of(row.fields[column])
      cells, numbers, binary = cells + 1, numbers + (value and 1 or 0), binary + ((value == 0 or value == 1) and 1 or 0)
    end
  end
  local has_diagonal = square and square.is.full and square.is.symmetric
  local has_slip = cells >= 3 * #rows.sample and (binary > 0.7 * cells or labelled > 1 and numbers > 0.7 * cells)
    or labelled == #rows.sample
  local doubt = has_diagonal and "this looks like a matrix with a diagonal; say --input matrix --loops drop"
    or has_slip and "this looks like a matrix, but not a square one of numbers or marks with the same labels both ways"
  return #rows.sample > 2 and not headings.named_pair(header, true) and doubt or nil
end

---@param rows Rows with any header
---@param layout MatrixLayout
---@return Network, string, function?
function matrix.read(rows, layout)
  local source, n, skipped, labels = rows.source, layout.n, layout.skipped, layout.labels
  local first = labels and rows:take() or rows:peek(1)
  local people = people_module.new(source, n)
  local place, seen, marks = list.positions(labels or {}), {}, {}
  for count = 1, n + 1 do
    local row = rows:peek(1)
    if not row or count > n and row.follows_gap then
      break
    end
    local v, width = not layout.are_same and count or place[row.fields[1]], #rows:take().fields - skipped
    local is_faulty = not v or count > n or seen[v] or width > n or width < n and not rows.separator
    source:refuse_if(is_faulty, row, "expected a row of the %d by %d matrix, not %q", n, n, row.text)
    seen[v], people.names[v] = v, skipped == 1 and row.fields[1] or (labels or people.names)[v]
    for w = 1, n do
      local cell = row.fields[w + skipped]
      local value = matrix.value_of(cell, v == w) or source:refuse(row, "expected a number or a mark, not %q", cell)
      marks[CROSSES[cell] ~= nil] = marks[CROSSES[cell] ~= nil] or v ~= w and value ~= 0
      people:entry(row, v, w, value)
    end
    source:refuse_if(marks[true] and marks[false], row, "beside other marks, a cross may mean yes or no; write 1 and 0")
  end
  local is_short = text.count_distinct(seen) < n or text.count_distinct(people.names) < n
  source:refuse_if(is_short, first, "the matrix has %d columns, but not as many rows with labels of their own", n)
  local following = rows:peek(1) and function()
    return matrix.read(rows, matrix.layout(rows:resample(#rows:peek(1).fields + 2), true))
  end
  local labelling = (labels or skipped == 1) and "with" or "without"
  return people:network(), ("an adjacency matrix (%s; %s labels)"):format(rows.dialect, labelling), following
end

return matrix
