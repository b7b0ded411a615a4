-- Builds a network as a file names its people and pairs, and holds nothing for each line.
local escape = require "roomgen.base.escape"
local list = require "roomgen.base.list"
local native = require "roomgen.native"
local network = require "roomgen.model.network"
local text = require "roomgen.read.text"

local people_module = {}

---@class People
---@field source Input
---@field names string[] by first mention
---@field number table<string, integer>
---@field mentions integer[]
---@field line Line[] of each first mention
---@field adjacency userdata
---@field joins integer how often an edge was given
---@field listed? userdata[] who lists someone of a higher number, and of a lower one
---@field row integer[] each one's place among the `rows` who have a list, or were declared
---@field labels (string|false)[] of declared nodes, whose edges point to their `heads`
---@field is_directed? boolean
local People = {}
People.__index = People

--- For a file that has its people numbered already; or without `n`, that names them as it goes.
---@param source Input
---@param n? number
---@param line? Line that says so
---@return People
function people_module.new(source, n, line)
  network.check_size(n or 0, source:message(line))
  local self = { source = source, mentions = {}, line = {}, rows = 0, joins = 0 }
  self.capacity, self.row, self.labels, self.heads = n or network.MAX_VERTICES, list.range(1, n or 0), {}, {}
  self.adjacency, self.names = native.adjacency(self.capacity), list.map(self.row, tostring)
  self.number, self.drops_loops = list.positions(self.names), source.options.loops == "drop"
  return setmetatable(self, People)
end

---@param line Line
---@param word string the number of one of the numbered people
---@return integer
function People:vertex(line, word)
  local v = text.whole_number(word) or self.source:refuse(line, "expected a number, not %q", word)
  return self.row[v] or self.source:refuse(line, "vertex %s does not match the vertex count of %d", v, #self.names)
end

---@param line Line
---@param name string
---@return integer
function People:named(line, name)
  local v = self.number[name]
  if not v then
    v = #self.names + 1
    network.check_size(v, self.source:message(line))
    self.names[v], self.number[name], self.line[v], self.mentions[v] = name, v, { number = line.number }, 0
  end
  self.mentions[v] = self.mentions[v] + 1
  return v
end

--- The one whose list or row this is.
---@param line Line
---@param name string
---@return integer
function People:owner(line, name)
  local v = self:named(line, name)
  self.rows, self.row[v] = self.rows + (self.row[v] and 0 or 1), self.row[v] or self.rows + 1
  return v
end

--- A node of GML or GraphML.
---@param line Line
---@param id? string
---@param label? string
function People:declare(line, id, label)
  self.source:refuse_if(not id or self.row[self.number[id]], line, "this node has no id, or that of another")
  self.labels[self:owner(line, id)] = label ~= "" and label or false
end

--- An edge between such nodes.
---@param line Line
---@param a? string
---@param b? string
function People:link(line, a, b)
  local tail = self:named(line, b and a or self.source:refuse(line, "this edge has no source or no target"))
  self.heads[tail] = self.heads[tail] or {}
  self.heads[tail][self:named(line, b)] = true
  self:join(line, tail, self.number[b])
end

---@param line? Line
---@param a integer
---@param b integer
function People:join(line, a, b)
  self.joins = self.joins + 1
  if a ~= b then
    self.adjacency:join(a, b)
  elseif not self.drops_loops then
    local who = not self.line[a] and self.names[a] == tostring(a) and "vertex " .. a or escape.quoted(self.names[a])
    self.source:refuse(line, "%s has a loop, and nobody ranks themselves; --loops drop leaves loops out", who)
  end
end

--- Takes the next lines while they differ from this edge's only in their digits, and in ends that are known.
--- Most of a long file is like that, and one pattern reads it many times as quickly.
---@param line Line
---@param one string its ends, as they are written
---@param other string
---@return integer how many
function People:skim(line, one, other)
  if line.number % 61 == 0 and line.raw and not line.text:find("\n") then
    local name = (one .. other):find(" ") and "([%w_ \128-\255]+)" or "([%w_\128-\255]+)"
    local ends = line.raw:gsub("%p", "%%%0"):gsub("%%_", "_"):gsub(name, { [one] = name, [other] = name })
    local pattern = "^" .. ends:gsub("%d+", "%%d+") .. "\n()"
    local a, b, after = (line.raw .. "\n"):match(#pattern < 200 and pattern or "")
    self.pattern = a == one and b == other and type(after) == "number" and pattern
  end
  local place, number, mentions, listed, count = self.source.taken, self.number, self.mentions, self.listed, 0
  while self.pattern do
    local a, b, after = (self.source.blocks[place.block] or ""):match(self.pattern, place.at)
    a, b = number[a], number[b]
    if not (a and b) or a == b or listed and not self.row[a] then
      break
    elseif listed then
      listed[a < b and 1 or 2]:join(a, b)
    end
    self.adjacency:join(a, b)
    place.at, count, mentions[a], mentions[b] = after, count + 1, (mentions[a] or 0) + 1, (mentions[b] or 0) + 1
  end
  place.number, self.joins = place.number + count, self.joins + count
  return count
end

--- a lists b, which b may or may not return.
---@param line Line
---@param a integer
---@param b integer
function People:list(line, a, b)
  self:join(line, a, b)
  if a ~= b then
    self.listed = self.listed or { native.adjacency(self.capacity), native.adjacency(self.capacity) }
    self.listed[a < b and 1 or 2]:join(a, b)
  end
end

--- An entry of a matrix. Some write -1 for no edge, and others for a signed one.
---@param line Line
---@param a integer
---@param b integer
---@param value number
---@param is_mutual? boolean it stands for its mirror image too
function People:entry(line, a, b, value, is_mutual)
  if value ~= 0 then
    self.source:refuse_if(value < 0 and a ~= b, line, "the entry %.15g is negative, so it may be no edge", value)
    self[is_mutual and "join" or "list"](self, line, a, b)
    self.weighted = self.weighted or value ~= 1 and a ~= b and line
  end
end

--- A header may count the pairs, or the lines that give them.
---@param header Line
---@param declared number
function People:check_count(header, declared)
  local count = self.adjacency:edge_count()
  local is_wrong = declared ~= count and declared ~= self.joins
  self.source:refuse_if(is_wrong, header, "the edge count is %s, but the file has %d edges", declared, count)
end

--- A file may give every pair on just one side, as half a matrix does.
---@return integer[]? example of one who lists another, and is not listed in return
---@return boolean? is_half
---@return userdata? returned the other pairs
function People:unreturned()
  local upward, downward = table.unpack(self.listed or {})
  if not upward or upward:edge_count() + downward:edge_count() == 2 * self.adjacency:edge_count() then
    return nil
  end
  local returned, example, ways, is_owner_listed = native.adjacency(self.capacity), nil, {}, false
  for a = 1, #self.names do
    for _, b in ipairs(self.adjacency:neighbours(a)) do
      if upward:has(a, b) and downward:has(a, b) then
        returned:join(a, b)
      elseif (a < b and upward or downward):has(a, b) then
        example, is_owner_listed = example or { a, b }, is_owner_listed or self.row[b] ~= nil
        ways[self.row[b] and self.row[b] < self.row[a] and "back" or "on"] = true
      end
    end
  end
  return example, returned:edge_count() == 0 and is_owner_listed and not (ways.back and ways.on), returned
end

--- Whether it counts that a lists b in vain. That could be a slip either way, so the user has to say.
---@param a integer
---@param b integer
---@param is_half? boolean
---@return boolean
function People:keeps_unreturned(a, b, is_half)
  local source, one_sided, one, other = self.source, self.source.options.one_sided, self.names[a], self.names[b]
  local outcome = one_sided == "drop" and "each such pair is dropped"
    or (one_sided or is_half) and "each such pair counts"
  local advice = "say with --one-sided keep or drop whether such a pair counts"
  local tell = outcome and source.remark_if or source.refuse_if
  tell(source, true, nil, "%q lists %q, but %q does not list %q; %s", one, other, other, one, outcome or advice)
  return one_sided ~= "drop"
end

--- Declared nodes are called by their labels, if those tell them apart. They are numbered as Graphviz lists them,
--- each before those that it points to: stored checkpoints and tree decompositions rely on that.
---@param order? integer[] of the people, unless they came numbered
---@return Network
function People:network(order)
  local labels, is_placed, example, is_half, returned = {}, {}, self:unreturned()
  self.adjacency = example and not self:keeps_unreturned(example[1], example[2], is_half) and returned or self.adjacency
  for v, id in ipairs((next(self.labels) or next(self.heads)) and self.names or {}) do
    local is_unknown = next(self.labels) and not self.row[v]
    self.source:refuse_if(is_unknown, self.line[v], "this edge ends in %q, which is no node", id)
    labels[#labels + 1], order = self.labels[v] or nil, order or {}
    local is_due = self.heads[v] or self.labels[v] or not self.adjacency:neighbours(v)[1]
    for _, w in ipairs(list.join({ is_due and v or nil }, list.sorted_keys(self.heads[v] or {}))) do
      order[#order + 1], is_placed[w] = not is_placed[w] and w or nil, true
    end
  end
  self.source:remark_if(self.weighted, self.weighted, "any entry but 0 is an edge, and its size is ignored")
  self.source:remark_if(self.is_directed, nil, "the directions of the edges are ignored")
  local names = text.count_distinct(labels) == #self.names and labels or self.names
  local found = network.of_adjacency(#names, self.adjacency, names)
  return order and network.induced(found, order) or found
end

return people_module
