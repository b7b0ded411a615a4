-- Rows of an adjacency matrix, with or without labels. Any entry but 0 is an edge.
local escape = require "roomgen.base.escape"
local list = require "roomgen.base.list"
local people_module = require "roomgen.read.graphs.people"
local text = require "roomgen.read.text"

local matrix = {}

local WORDS = { [""] = 0, ["-"] = 0, ["."] = 0, ["false"] = 0, ["true"] = 1 }

---@class MatrixLayout
---@field n integer
---@field labels? string[] of the columns
---@field skipped integer 1 if the rows have labels
---@field are_same? boolean those are the columns' labels, in any order

---@param cell? string
---@return number?
local function value_of(cell)
  return cell == "0" and 0 or cell == "1" and 1 or text.number(cell) or WORDS[(cell or ""):lower()]
end

--- Labels that a program made up, such as 0, V1, X1 or [,1], and those that R has made into names.
---@param label string
---@param name string of the row
---@return any
local function is_placeholder(label, name)
  local as_in_r = name:gsub("[^%w\128-\255_]", ".")
  return label:find("^[VX]?%d+$") or label:find("^%[,%d+%]$") or label == as_in_r or label == "X" .. as_in_r
end

---@param names string[]
---@return boolean
local function are_distinct(names)
  return #list.sorted_keys(list.positions(names)) == #names
end

--- The labels, if rows and columns could be the same people.
---@param rows Rows
---@param body TableRow[]
---@param has_header boolean
---@param skipped integer
---@return MatrixLayout?
local function labelled_layout(rows, body, has_header, skipped)
  local head = rows.sample[1].fields
  local n = rows.is_whole and #body or body[1] and #body[1].fields - skipped or 0
  local labels = has_header and table.move(head, #head - n + 1, #head, 1, {}) or nil
  local names = list.map(skipped == 1 and body or {}, function(row)
    return row.fields[1] or ""
  end)
  if #body == 0 or #body > n or labels and (#head < n or #head > n + skipped) then
    return nil
  end
  local place, are_same, are_placeholders = list.positions(labels or {}), labels and skipped == 1, true
  for index, name in ipairs(labels and names or {}) do
    are_same, are_placeholders =
      are_same and place[name] ~= nil, are_placeholders and is_placeholder(labels[index], name)
  end
  local has_number_in_corner = labels and #head > n and text.number(head[1])
  local is_sound = (are_same or are_placeholders) and are_distinct(labels or {}) and are_distinct(names)
  return is_sound and not has_number_in_corner and { n = n, labels = labels, skipped = skipped, are_same = are_same }
    or nil
end

---@param body TableRow[]
---@param layout MatrixLayout
---@return table<"full"|"binary"|"hollow"|"symmetric"|"half", boolean>? is none unless all are numbers
local function survey(body, layout)
  local is, sides, skipped = { full = true, binary = true, hollow = true, symmetric = true }, {}, layout.skipped
  for i, row in ipairs(body) do
    if #row.fields > layout.n + skipped or row.has_attributes then
      return nil
    end
    is.full = is.full and #row.fields == layout.n + skipped
    for j = 1, #row.fields - skipped do
      local value = value_of(row.fields[j + skipped])
      if not value then
        return nil
      end
      is.binary, is.hollow = is.binary and (value == 0 or value == 1), is.hollow and (i ~= j or value == 0)
      is.symmetric = is.symmetric and (not body[j] or value == value_of(body[j].fields[i + skipped]))
      sides[j > i] = sides[j > i] or value ~= 0
    end
  end
  is.half = not (sides[true] and sides[false])
  return is
end

--- Three rows of three numbers may be weighted edges too, so without labels the entries must show it.
---@param layout MatrixLayout
---@param is table from `survey`
---@return boolean
local function is_evident(layout, is)
  if layout.are_same then
    return is.hollow or is.binary and layout.n > 2 or is.full and not text.number(layout.labels[1])
  end
  local has_shape = layout.n > 2 and (is.full or layout.labels ~= nil and layout.skipped == 1)
  return has_shape and (is.binary and (is.hollow or is.symmetric) or is.hollow and (is.symmetric or is.half))
end

---@param rows Rows with any header
---@param options InputOptions
---@return MatrixLayout?
function matrix.layout(rows, options)
  local possible
  for _, has_header in ipairs(options.header and { options.header == "yes" } or { true, false }) do
    local body = table.move(rows.sample, has_header and 2 or 1, #rows.sample, 1, {})
    for skipped = 1, 0, -1 do
      local layout = not rows.has_owners and labelled_layout(rows, body, has_header, skipped)
      local is = layout and survey(body, layout)
      if is and is_evident(layout, is) then
        return layout
      end
      possible = is and is.full and layout or possible
    end
  end
  return options.input == "matrix" and possible or nil
end

--- A matrix with a slip in it must not be taken for edges between its entries.
---@param rows Rows without the header
---@param header? TableRow
---@return boolean
function matrix.resembles(rows, header)
  local labels, cells, numbers, binary, labelled = {}, 0, 0, 0, 0
  for _, label in ipairs(header and header.fields or {}) do
    labels[label:lower()] = true
  end
  for _, row in ipairs(rows.sample) do
    labelled = labelled + (row.fields[1] and labels[row.fields[1]:lower()] and 1 or 0)
    for column = 2, #row.fields do
      local value = value_of(row.fields[column])
      cells, numbers, binary = cells + 1, numbers + (value and 1 or 0), binary + ((value == 0 or value == 1) and 1 or 0)
    end
  end
  return cells >= 3 * #rows.sample
    and #rows.sample > 2
    and (binary > 0.7 * cells or labelled > 1 and numbers > 0.7 * cells)
end

---@param source Input
---@param rows Rows with any header
---@param layout MatrixLayout
---@param options InputOptions
---@return Network
---@return string description
function matrix.read(source, rows, layout, options)
  local n, skipped, labels = layout.n, layout.skipped, layout.labels
  local first = labels and table.remove(rows.sample, 1) or rows.sample[1]
  local people = people_module.numbered(source, n, labels and list.join(labels))
  local place, seen, count = list.positions(labels or {}), {}, 0
  ---@param row TableRow
  local function add(row)
    count = count + 1
    local v = layout.are_same and place[row.fields[1]] or not layout.are_same and count
    if not v or v > n or seen[v] or #row.fields > n + skipped or #row.fields < n + skipped and not rows.separator then
      source:refuse(row, "expected a row of the %d by %d matrix, not %s", n, n, escape.quoted(row.text))
    end
    seen[v], people.names[v] = true, skipped == 1 and row.fields[1] or people.names[v]
    for w = 1, n do
      local cell = row.fields[w + skipped]
      local value = value_of(cell) or source:refuse(row, "expected a number, not %s", escape.quoted(cell))
      if people:is_edge(row, value) then
        people:list(row, v, w)
      end
    end
  end
  list.map(rows.sample, add)
  for row in rows.rest do
    add(row)
  end
  if count < n or not are_distinct(people.names) then
    source:refuse(first, "the matrix has %d columns, but not as many rows with labels of their own", n)
  end
  local labelling = (labels or skipped == 1) and "with" or "without"
  return people:network(options), ("an adjacency matrix (%s; %s labels)"):format(rows.dialect, labelling)
end

return matrix
