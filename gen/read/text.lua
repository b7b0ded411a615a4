-- The one place where users' files are read, decoded and split.
local errors = require "roomgen.base.errors"
local escape = require "roomgen.base.escape"

local text = {}

local MAX_BYTES = 64 << 20

---@class Source
---@field name string printable
---@field content string UTF-8 where the file says so, with "\n" between lines

---@class Line
---@field number integer
---@field text string trimmed

---@param bytes string
---@param unit string the format of string.unpack for one code unit
---@return string?
local function from_wide(bytes, unit)
  local characters, at, width = {}, 1, unit:packsize()
  while at + width - 1 <= #bytes do
    local code
    code, at = unit:unpack(bytes, at)
    if code >= 0xd800 and code < 0xdc00 and at < #bytes then
      code, at = 0x10000 + (code - 0xd800 << 10) + (unit:unpack(bytes, at) & 0x3ff), at + 2
    end
    characters[#characters + 1] = utf8.char(math.min(code, 0x110000))
  end
  return at > #bytes and table.concat(characters) or nil
end

local WIDE_ENCODINGS = { -- by their byte-order mark, or by the zeros beside a first ASCII character
  { "^\xff\xfe%z%z", "<I4" },
  { "^%z%z\xfe\xff", ">I4" },
  { "^\xff\xfe", "<I2" },
  { "^\xfe\xff", ">I2" },
  { "^%Z%z", "<I2" },
  { "^%z%Z", ">I2" },
}

---@param bytes string
---@param name string
---@return Source
function text.decode(bytes, name)
  local content = bytes
  for _, encoding in ipairs(WIDE_ENCODINGS) do
    if bytes:find(encoding[1]) then
      content = from_wide(bytes, encoding[2])
      break
    end
  end
  if not content or content:find("\0", 1, true) then
    errors.bad_input("%s is not a text file, or has been cut short", name)
  end
  content = content:gsub("\u{feff}", ""):gsub("\r+\n", "\n"):gsub("\r", "\n"):gsub("\26%s*$", "")
  return { name = name, content = content }
end

---@param path string "-" for standard input
---@return Source
function text.read(path)
  local name = path == "-" and "standard input" or escape.printable(path)
  local file, reason = io.stdin, nil
  if path ~= "-" then
    file, reason = io.open(path, "rb")
  end
  local chunks, size = {}, 0
  while file and not reason do
    local chunk
    chunk, reason = file:read(1 << 16)
    if not chunk then
      break
    end
    chunks[#chunks + 1], size = chunk, size + #chunk
    if size > MAX_BYTES then
      errors.over_limit("%s is over the limit of %d MiB for an input", name, MAX_BYTES >> 20)
    end
  end
  if file and path ~= "-" then
    file:close()
  end
  if reason then
    errors.bad_input("cannot read %s: %s", name, errors.system_reason(reason))
  end
  return text.decode(table.concat(chunks), name)
end

---@param value string
---@return string
local function trimmed(value)
  local first = value:find("%S")
  return first and value:match(".*%S", first) or ""
end

--- Whether the text starts with what a spreadsheet leaves in a broken cell, such as #REF!.
---@param value string
---@return boolean
function text.is_cell_error(value)
  return (value:find("^#N/A") or value:find("^#%u[%u/0]+[!?]")) ~= nil
end

---@param line string
---@return boolean
local function is_comment(line)
  local start = line:find("^[#%%]") or line:find("^//") or line:find("^%-%-%s") or line:find("^```")
  return (start or line:find("^sep=.$")) ~= nil and not text.is_cell_error(line)
end

--- The lines that hold something: not blank, not an empty spreadsheet row, not a comment.
---@param source Source
---@return Line[]
function text.lines(source)
  local lines, number = {}, 0
  local content = source.content:gsub("\u{a0}", " "):gsub("\u{200b}", ""):gsub("\u{3000}", " ")
  for line in content:gmatch("([^\n]*)\n?") do
    number, line = number + 1, trimmed(line)
    local is_empty = not line:gsub('""', ""):find("[^%s,;]")
    if not (is_empty or is_comment(line)) then
      lines[#lines + 1] = { number = number, text = line }
    end
  end
  return lines
end

--- Also drops the comments of the PACE formats, which start with the word "c".
---@param source Source
---@return Line[]
function text.pace_lines(source)
  local lines = {}
  for _, line in ipairs(text.lines(source)) do
    lines[#lines + 1] = not line.text:find("^c%f[%s%z]") and line or nil
  end
  return lines
end

---@param source Source
---@param line Line
---@param format string
---@param ... any
function text.refuse(source, line, format, ...)
  errors.bad_input("%s, line %d: %s", source.name, line.number, format:format(...))
end

--- Splits at the characters of a class. Double quotes protect a field, and a doubled one stands
--- for itself. A "#" after a space starts a comment.
---@param line string
---@param separators string the inside of a pattern's [ ]
---@return string[]? fields empty ones too; nil if a quote is not closed
function text.split(line, separators)
  local fields, at = {}, 1
  while at <= #line do
    local field, stop
    local inside = line:match('^ *"()', at)
    if inside then
      stop = inside - 1
      repeat
        stop = line:match('^[^"]*"()', stop + 1)
      until not stop or line:sub(stop, stop) ~= '"'
      if not stop then
        return nil
      end
      field, at = line:sub(inside, stop - 2):gsub('""', '"'), stop
    end
    stop = line:find("[" .. separators .. "]", at) or #line + 1
    local plain = line:sub(at, stop - 1)
    local comment = plain:find("%s#") or plain:find("^#") and line:find("^%s", at - 1) and at > 1 and 1
    fields[#fields + 1] = (field or "") .. trimmed(plain:sub(1, (comment or 0) - 1))
    at = comment and #line + 1 or stop + 1
  end
  return fields
end

--- The words between spaces, commas and semicolons.
---@param source Source
---@param line Line
---@param separators? string more of them
---@return string[]
function text.words(source, line, separators)
  local words = {}
  local fields = text.split(line.text, "%s,;" .. (separators or ""))
  for _, field in ipairs(fields or text.refuse(source, line, "a quote is not closed")) do
    words[#words + 1] = field ~= "" and field or nil
  end
  return words
end

--- Digits, perhaps with the ".0" that a spreadsheet adds.
---@param word? string
---@return number?
function text.whole_number(word)
  local digits = word and (word:match("^%d+$") or word:match("^(%d+)%.0+$"))
  return digits and tonumber(digits)
end

--- The numbers of a line, from word `first` on.
---@param source Source
---@param line Line
---@param words string[]
---@param first integer
---@return number[]
function text.numbers(source, line, words, first)
  local numbers = {}
  for index = first, #words do
    numbers[#numbers + 1] = text.whole_number(words[index])
      or text.refuse(source, line, "expected a number, not %s", escape.quoted(words[index]))
  end
  return numbers
end

return text
