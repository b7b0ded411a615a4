-- Rows from what Python, numpy, Sage, Mathematica and JSON print: tuples, arrays and dictionaries.
local escape = require "roomgen.base.escape"
local list = require "roomgen.base.list"
local text = require "roomgen.read.text"

local brackets = {}

local SAMPLE_ROWS, SAMPLE_FIELDS = 4200, 100000
local CLOSING = { ["("] = ")", ["["] = "]", ["{"] = "}" }
local ESCAPES = { ["\\"] = "\\", ["'"] = "'", ['"'] = '"', ["/"] = "/" }
local CALL, ASSIGNMENT = "^%a[%w_.]*%(()%s*[%[{]", "^%a[%w_]*%s*:?=%s*()[%[{(]"

---@param source Input
---@return boolean
function brackets.recognise(source)
  local first = source:first_line(text.is_comment)
  if not first or first.text:find("^%[%d*,%d*%]%s+%[?,?%d") then -- R prints [,1] and [1,] as labels
    return false
  end
  local outside = text.masked(first.text):gsub("%b()", ""):gsub("%b[]", ""):gsub("%b{}", ""):gsub("%s#.*", "")
  return (
    first.text:find("^[%[{(]") and (outside:find("^[%s,;]*$") or outside:find("^[%[{(]"))
    or first.text:find(CALL)
    or first.text:find(ASSIGNMENT)
  ) ~= nil
end

---@class Token
---@field kind "open"|"close"|"colon"|"word"
---@field value string
---@field line Line

---@param source Input
---@param line Line
---@param at integer of the opening quote
---@return string value
---@return integer after
local function quoted(source, line, at)
  local stop, class = at, "[\\" .. line.text:sub(at, at) .. "]"
  repeat
    stop = line.text:find(class, stop + (line.text:byte(stop) == 92 and 2 or 1))
  until not stop or line.text:byte(stop) ~= 92
  local value = line.text:sub(at + 1, (stop or source:refuse(line, "a quote is not closed")) - 1)
  return value:gsub("\\(.)(%x?%x?%x?%x?)", function(letter, digits)
    local code = letter == "u" and #digits == 4 and tonumber(digits, 16)
    return code and (code < 0xd800 or code > 0xdfff) and utf8.char(code) or ESCAPES[letter] and letter .. digits or nil
  end),
    stop + 1
end

--- Commas only separate, so they give no token. A call such as array(...) is left out.
---@param source Input
---@return fun(): Token?
local function tokens(source)
  local lines = source:lines(text.is_comment)
  local line = lines()
  local at = line.text:match(CALL) or line.text:match(ASSIGNMENT) or 1
  return function()
    while line do
      at = line.text:find("[^%s,;]", at)
      local character = at and line.text:sub(at, at)
      if character == "'" or character == '"' then
        local value
        value, at = quoted(source, line, at)
        return { kind = "word", value = value, line = line }
      elseif character and character ~= "#" then
        local value = line.text:match("^[^][(){}:%s,;]+", at) or character
        local kind = CLOSING[value] and "open" or value:find("^[])}]") and "close" or value == ":" and "colon" or "word"
        at = at + #value
        return { kind = kind, value = value:gsub("^(%d+)%.$", "%1"), line = line }
      end
      line, at = lines(), 1
    end
  end
end

---@class Parser
---@field source Input
---@field token? Token
---@field following fun(): Token?
---@field line Line of the last token
---@field outer? Token the bracket round all the rows
local Parser = {}
Parser.__index = Parser

---@return Token
function Parser:take()
  local token = self.token or self.source:refuse(self.line, "a bracket is not closed")
  self.token, self.line = self.following(), token.line
  return token
end

---@param token Token
function Parser:unexpected(token)
  self.source:refuse(
    token.line,
    "unexpected %s; brackets can hold pairs, the rows of a matrix, or a dictionary of lists, with plain names",
    escape.quoted(token.value)
  )
end

---@param open Token
function Parser:close(open)
  local token = self:take()
  if token.value ~= CLOSING[open.value] or token.kind ~= "close" then
    self:unexpected(token)
  end
end

function Parser:skip_group()
  local depth = 0
  repeat
    local kind = self:take().kind
    depth = depth + (kind == "open" and 1 or kind == "close" and -1 or 0)
  until depth == 0
end

--- The rest of a group. After an owner it may be a dictionary, whose keys then count.
---@param open Token
---@param row TableRow
---@param has_owner? boolean
---@return TableRow
function Parser:row(open, row, has_owner)
  while self.token and self.token.kind == "word" do
    table.insert(row.fields, self:take().value)
    if has_owner and self.token and self.token.kind == "colon" and self:take() then
      self:skip_group()
    end
  end
  if self.token and self.token.value == "{" and #row.fields == 2 and not has_owner then
    row.has_attributes = true
    self:skip_group()
  end
  self:close(open)
  row.number, row.text = open.line.number, open.value .. table.concat(row.fields, ", ") .. CLOSING[open.value]
  return row
end

---@return TableRow?
function Parser:next_row()
  if self.outer and self.token and self.token.kind == "close" then
    self:close(self.outer)
    self.outer, self.is_over = nil, true
    while self.is_call and self.token and (self.token.value == ")" or self.token.value:find("^dtype=")) do
      self:take()
    end
  end
  if not self.token and not self.outer then
    return nil
  end
  local line, first = self.line, self:take()
  if
    self.has_owners
    and first.kind == "word"
    and self:take().kind == "colon"
    and self.token
    and self.token.kind == "open"
  then
    return self:row(self:take(), { fields = { first.value } }, true)
  elseif self.has_owners or self.is_over or first.kind ~= "open" then
    self:unexpected(first)
  elseif not self.outer and first.line == line and self.is_tall then
    self.source:refuse(line, "the brackets on this line may be two edges, or two names; put one edge on each line")
  end
  return self:row(first, { fields = {} })
end

---@param source Input
---@return Rows
function brackets.rows(source)
  local first_line = source:first_line(text.is_comment)
  local following = tokens(source)
  local is_tall = source:first_line(text.is_comment) ~= nil
  local self = setmetatable({ source = source, following = following, token = following(), is_tall = is_tall }, Parser)
  self.is_call = first_line.text:find(CALL) ~= nil
  local open, sample, fields = self:take(), {}, 0
  local second = self.token
  if second and second.kind == "word" and open.value == "{" then
    local third = following()
    local pending = { third }
    self.following = function()
      return table.remove(pending) or following()
    end
    self.has_owners = third and third.kind == "colon"
  end
  self.outer = (self.has_owners or second and second.kind ~= "word") and open or nil
  sample[1] = not self.outer and self:row(open, { fields = {} }) or nil
  while #sample < SAMPLE_ROWS and (fields < SAMPLE_FIELDS or #sample < 5) do
    local row = self:next_row()
    if not row then
      break
    end
    sample[#sample + 1], fields = row, fields + #row.fields
  end
  return list.with({ sample = sample, dialect = "brackets", has_owners = self.has_owners, comments = {} }, {
    is_whole = not self.token,
    rest = function()
      return self:next_row()
    end,
  })
end

return brackets
