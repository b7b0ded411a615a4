-- The one place where users' files are read and decoded. It hands out lines as they arrive, so a
-- stream of any length takes constant memory.
local errors = require "roomgen.base.errors"
local escape = require "roomgen.base.escape"
local native = require "roomgen.native"

local input = {}

local MAX_BYTES = 64 << 20

---@class Line
---@field number integer
---@field text string trimmed
---@field raw? string as it was

---@class Input
---@field name string printable
---@field is_endless? boolean the limit on its size is then for each line
---@field queue Line[] read ahead, from `first` to `last`
local Input = {}
Input.__index = Input

local WIDE_ENCODINGS = { -- by their byte-order mark, or by the zeros beside a first ASCII character
  { "^\xff\xfe%z%z", "<I4" },
  { "^%z%z\xfe\xff", ">I4" },
  { "^\xff\xfe", "<I2" },
  { "^\xfe\xff", ">I2" },
  { "^%Z%z", "<I2" },
  { "^%z%Z", ">I2" },
}

---@param bytes string
---@param unit string the format of string.unpack for one code unit
---@return string text
---@return string rest that is not a whole character yet
local function from_wide(bytes, unit)
  local characters, at, width = {}, 1, unit:packsize()
  while at + width - 1 <= #bytes do
    local code, after = unit:unpack(bytes, at)
    if code >= 0xd800 and code < 0xdc00 and width == 2 then
      if after >= #bytes then
        break
      end
      code, after = 0x10000 + (code - 0xd800 << 10) + (unit:unpack(bytes, after) & 0x3ff), after + 2
    end
    characters[#characters + 1], at = utf8.char(math.min(code, 0x110000)), after
  end
  return table.concat(characters), bytes:sub(at)
end

---@param name string
---@param next_bytes fun(): string?
---@return Input
local function new(name, next_bytes)
  local fields = { name = name, next_bytes = next_bytes, undecoded = "", unfinished = {}, size = 0 }
  fields.queue, fields.first, fields.last, fields.number = {}, 1, 0, 0
  return setmetatable(fields, Input)
end

---@param path string "-" for standard input
---@return Input
function input.open(path)
  local name = path == "-" and "standard input" or escape.printable(path)
  local file, reason = io.stdin, nil
  if path ~= "-" then
    file, reason = io.open(path, "rb")
  end
  return new(name, function()
    local bytes
    if file then
      bytes, reason = native.read_some(file)
    end
    if reason then
      errors.bad_input("cannot read %s: %s", escape.brief(name, 200), errors.system_reason(reason))
    elseif not bytes and path ~= "-" then
      file:close()
    end
    return bytes
  end)
end

---@param bytes string
---@param name string
---@return Input
function input.of_string(bytes, name)
  return new(name, bytes:gmatch(".+"))
end

--- The next bytes as UTF-8, where the file says what it is.
---@return string?
function Input:decoded()
  local bytes = self.next_bytes()
  self.is_over, self.size = not bytes, self.size + #(bytes or "")
  if self.size > MAX_BYTES then
    errors.over_limit("%s is over the limit of %d MiB for an input", self.name, MAX_BYTES >> 20)
  end
  bytes, self.undecoded = self.undecoded .. (bytes or ""), ""
  if self.unit == nil and #bytes < (bytes:find("^[%z\xff]") and 4 or 2) and not self.is_over then
    bytes, self.undecoded = "", bytes
  elseif self.unit == nil then
    for _, encoding in ipairs(WIDE_ENCODINGS) do
      self.unit = self.unit or bytes:find(encoding[1]) and encoding[2] or false
    end
  end
  if self.unit then
    bytes, self.undecoded = from_wide(bytes, self.unit)
  end
  if self.is_over and self.undecoded ~= "" or bytes:find("\0", 1, true) then
    errors.bad_input("%s is not a text file, or has been cut short", self.name)
  end
  return bytes
end

--- Some more whole lines, with "\n" after each but perhaps the file's last.
---@return string?
function Input:block()
  while not self.is_over do
    local text = self:decoded()
    -- A last "\r" may be the first half of a line end.
    local stop = self.is_over and #text + 1 or text:match("^.*\n()") or text:match("^.*\r()[^\r]")
    table.insert(self.unfinished, text:sub(1, (stop or 0) - 1))
    if stop then
      local block = table.concat(self.unfinished):gsub("\u{feff}", "")
      self.unfinished, self.size = { text:sub(stop) }, self.is_endless and 0 or self.size
      return block:find("[\r\26]") and block:gsub("\r+\n", "\n"):gsub("\r", "\n"):gsub("\26%s*$", "") or block
    end
  end
end

--- All that is left.
---@return string
function Input:content()
  local blocks = {}
  for block in self.block, self do
    blocks[#blocks + 1] = block
  end
  return table.concat(blocks)
end

--- Queues the lines that hold something: not blank, and not an empty spreadsheet row.
---@return boolean there_was_more
function Input:read_ahead()
  local block = self:block()
  if block and block:find("[\xc2\xe2\xe3]") then
    block = block:gsub("\u{a0}", " "):gsub("\u{200b}", ""):gsub("\u{3000}", " ")
  end
  for line in (block or ""):gmatch(block and block ~= "" and "([^\n]*)\n?" or ".") do
    self.number = self.number + 1
    if line:find('[^%s,;"]') or line:gsub('""', ""):find('"') then
      self.last = self.last + 1
      self.queue[self.last] = { number = self.number, text = line:match(".*%S", (line:find("%S"))), raw = line }
    end
  end
  return block ~= nil
end

--- The line that many ahead, from 1.
---@param ahead integer
---@return Line?
function Input:peek(ahead)
  while self.first + ahead - 1 > self.last do
    if not self:read_ahead() then
      return nil
    end
  end
  return self.queue[self.first + ahead - 1]
end

--- How many lines can be had without waiting.
---@return integer
function Input:ready()
  return self.last - self.first + 1
end

--- The lines that are left, or as many as the caller takes.
---@param is_comment? fun(text: string): any
---@return fun(): Line?
function Input:lines(is_comment)
  return function()
    while self:peek(1) do
      local line = self.queue[self.first]
      self.queue[self.first], self.first = nil, self.first + 1
      if not (is_comment and is_comment(line.text)) then
        return line
      end
    end
  end
end

--- The first line that is no comment, without taking it.
---@param is_comment fun(text: string): any
---@return Line?
function Input:first_line(is_comment)
  local ahead = 1
  while self:peek(ahead) and is_comment(self:peek(ahead).text) do
    ahead = ahead + 1
  end
  return self:peek(ahead)
end

--- How a message about that line begins.
---@param line Line
---@return string
function Input:place(line)
  return ("%s, line %d: "):format(self.name, line.number)
end

---@param line Line
---@param format string
---@param ... any
function Input:refuse(line, format, ...)
  errors.bad_input("%s%s", self:place(line), format:format(...))
end

return input
