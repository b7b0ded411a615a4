-- From a file's bytes to its text. Nothing here depends on how the bytes are cut as they arrive.
local errors = require "roomgen.base.errors"
local native = require "roomgen.native"

local decoding = {}

local LONGEST_MARK = 10
local PACKINGS = {
  ["^\x1f\x8b"] = "gzip twice; unpack it with gzip -dc",
  ["^\xfd7zXZ"] = "xz; unpack it with xz -dc",
  ["^]%z%z"] = "lzma; unpack it with xz -dc",
  ["^BZh%d1AY&SY"] = "bzip2; unpack it with bzip2 -dc",
  ["^%(\xb5/\xfd"] = "zstd; unpack it with zstd -dc",
  ['^\4"M\24'] = "lz4; unpack it with lz4 -dc",
  ["^LZIP\1"] = "lzip; unpack it with lzip -dc",
  ["^\x1f\x9d"] = "compress; unpack it with gzip -dc",
  ["^PK\3\4"] = "zip; unpack it with unzip -p, or save a spreadsheet as CSV",
  ["^7z\xbc\xaf"] = "7-Zip; unpack it with 7z x -so",
}

--- Waits for the first bytes, which say what the others are. No mark goes on past a line end.
---@param name string
---@param read fun(): string?, string? gives bytes, or why it cannot
---@return string start
---@return fun(): string? next_bytes from the start again
local function sniffed(name, read)
  ---@return string?
  local function next_bytes()
    local bytes, reason = read()
    return reason and errors.bad_input("cannot read %s: %s", name, errors.system_reason(reason)) or bytes
  end
  local start, more = "", ""
  while more and #start < LONGEST_MARK and not start:find(".\n") do
    more = next_bytes()
    start = start .. (more or "")
  end
  local held = { start }
  return start, function()
    return table.remove(held) or more and next_bytes()
  end
end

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
---@param read fun(): string?, string?
---@return fun(): string?, integer? next_text UTF-8 if the file was wide; and how many unpacked bytes it took
function decoding.open(name, read)
  local start, next_bytes = sniffed(name, read)
  if start:find("^\x1f\x8b") then
    start, next_bytes = sniffed(name, native.gunzip(next_bytes))
  end
  for mark, packing in pairs(PACKINGS) do
    if start:find(mark) then
      errors.bad_input("%s is not a text file: it is packed with %s", name, packing)
    end
  end
  -- Wide text shows by its byte-order mark, or by the zeros beside a first ASCII character.
  local order = (start:find("^\xff\xfe") or start:find("^%Z%z")) and "<"
    or (start:find("^%z?%z?\xfe\xff") or start:find("^%z%Z")) and ">"
  local unit = order and order .. ((start:find("^\xff\xfe%z%z") or start:find("^%z%z")) and "I4" or "I2")
  local undecoded = ""
  return function()
    local bytes = next_bytes()
    local text = bytes
    if bytes and unit then
      text, undecoded = from_wide(undecoded .. bytes, unit)
    end
    if not text and undecoded ~= "" or text and text:find("\0", 1, true) then
      errors.bad_input("%s is not a text file, or has been cut short", name)
    end
    return text, bytes and #bytes
  end
end

return decoding
