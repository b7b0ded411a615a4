-- Builds a network as a file names its people and pairs, and holds nothing for each line.
local console = require "roomgen.base.console"
local errors = require "roomgen.base.errors"
local escape = require "roomgen.base.escape"
local list = require "roomgen.base.list"
local native = require "roomgen.native"
local network = require "roomgen.model.network"
local spelling = require "roomgen.read.graphs.spelling"

local people_module = {}

---@class People
---@field source Input
---@field names string[] by first mention
---@field number table<string, integer>
---@field mentions integer[]
---@field line Line[] of each first mention
---@field adjacency userdata
---@field listed? userdata[] who lists someone of a higher number, and of a lower one
---@field row integer[] each one's place among those who have a list
---@field weighted? Line the first with an entry other than 0 and 1
local People = {}
People.__index = People

---@param source Input
---@param capacity integer
---@return People
local function new(source, capacity)
  local self = { source = source, names = {}, number = {}, mentions = {}, line = {}, row = {}, rows = 0 }
  self.capacity, self.adjacency = capacity, native.adjacency(capacity)
  return setmetatable(self, People)
end

--- For a file that names people as it goes.
---@param source Input
---@return People
function people_module.named(source)
  local self = new(source, network.MAX_VERTICES)
  self.spellings = spelling.new(source)
  return self
end

--- For a file that has its people numbered already.
---@param source Input
---@param n integer
---@param names? string[]
---@return People
function people_module.numbered(source, n, names)
  network.check_size(n, source.name .. ": ")
  local self = new(source, n)
  self.names, self.row = names or list.map(list.range(1, n), tostring), list.range(1, n)
  return self
end

---@param line Line
---@param name string
---@return integer
function People:named(line, name)
  local v = self.number[name]
  if not v then
    v = #self.names + 1
    network.check_size(v, self.source:place(line))
    self.spellings:add(line, name)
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
  self.rows, self.row[v] = self.rows + 1, self.row[v] or self.rows + 1
  return v
end

---@param line? Line
---@param a integer
---@param b integer
function People:join(line, a, b)
  if a == b then
    local place = self.source.name .. (line and ", line " .. line.number or "")
    errors.bad_input("%s: %s has a loop, and nobody ranks themselves", place, escape.quoted(self.names[a]))
  end
  self.adjacency:join(a, b)
end

--- Whether an entry of a matrix is an edge. Some write -1 for none, and others for a signed edge.
---@param line Line
---@param value number
---@return boolean
function People:is_edge(line, value)
  if value < 0 then
    self.source:refuse(line, "the entry %.15g is negative, so it may or may not be an edge", value)
  end
  self.weighted = self.weighted or value ~= 0 and value ~= 1 and line
  return value ~= 0
end

--- a lists b, which b may or may not return.
---@param line Line
---@param a integer
---@param b integer
function People:list(line, a, b)
  self:join(line, a, b)
  self.listed = self.listed or { native.adjacency(self.capacity), native.adjacency(self.capacity) }
  self.listed[a < b and 1 or 2]:join(a, b)
end

--- A file may give every pair on just one side, as half a matrix does. Any other listing that is not
--- returned could be a slip either way, so the user has to say what it means.
---@param one_sided? "keep"|"drop"
function People:settle_listings(one_sided)
  local upward, downward = table.unpack(self.listed)
  if upward:edge_count() + downward:edge_count() == 2 * self.adjacency:edge_count() then
    return
  end
  local returned, example, ways, is_owner_listed = native.adjacency(self.capacity), nil, {}, false
  for low = 1, #self.names do
    for _, high in ipairs(self.adjacency:neighbours(low)) do
      if high > low and upward:has(low, high) and downward:has(low, high) then
        returned:join(low, high)
      elseif high > low then
        local a, b = table.unpack(upward:has(low, high) and { low, high } or { high, low })
        example, is_owner_listed = example or { a, b }, is_owner_listed or self.row[b] ~= nil
        ways[self.row[b] and self.row[b] < self.row[a] and "back" or "on"] = true
      end
    end
  end
  local a, b = escape.quoted(self.names[example[1]]), escape.quoted(self.names[example[2]])
  local problem = ("%s: %s lists %s, but %s does not list %s"):format(self.source.name, a, b, b, a)
  local is_half = returned:edge_count() == 0 and is_owner_listed and not (ways.back and ways.on)
  if not one_sided and not is_half then
    errors.bad_input("%s; say with --one-sided keep or drop whether such a pair counts", problem)
  end
  console.remark("%s; each such pair %s", problem, one_sided == "drop" and "is dropped" or "counts, as if both did")
  self.adjacency = one_sided == "drop" and returned or self.adjacency
end

--- Named people are numbered by size if all their names are numbers, and otherwise by first mention.
---@param options InputOptions
---@return Network
function People:network(options)
  if options.one_sided and options.one_sided ~= "keep" and options.one_sided ~= "drop" then
    errors.bad_input("a one-sided listing is to keep or to drop, not '%s'", options.one_sided)
  elseif self.listed then
    self:settle_listings(options.one_sided)
  end
  if self.weighted then
    local place = self.source:place(self.weighted)
    console.remark("%sany entry but 0 is an edge, and its size is ignored", place)
  end
  local found = network.of_adjacency(#self.names, self.adjacency, self.names)
  return self.spellings and network.induced(found, self.spellings:finish(self.names)) or found
end

return people_module
