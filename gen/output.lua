-- Results go to stdout or a file, remarks to stderr. A failed write is an error.
local errors = require "roomgen.errors"
local escape = require "roomgen.escape"
local native = require "roomgen.native"

local output = {}

local status_shown = false

--- Shows a line on stderr that the next one replaces; nil removes it.
---@param text? string
function output.status(text)
  if text or status_shown then
    io.stderr:write("\r", text or "", "\27[K")
  end
  status_shown = text ~= nil
end

---@param text string
function output.write(text)
  output.status(nil)
  local written, reason = io.stdout:write(text)
  if written then
    written, reason = io.stdout:flush()
  end
  if not written then
    errors.failed("cannot write to standard output: %s", reason)
  end
end

---@param format string
---@param ... any
function output.remark(format, ...)
  output.status(nil)
  io.stderr:write("roomgen: ", format:format(...), "\n")
end

--- Writes all of the text, or leaves the file as it was.
---@param path? string stdout if nil or "-"
---@param text string
function output.save(path, text)
  if not path or path == "-" or path == "/dev/stdout" then
    return output.write(text)
  end
  local written, reason = native.write_file(path, text)
  if not written then
    errors.failed("cannot write %s: %s", escape.printable(path), reason)
  end
end

--- Makes the folder and those above it.
---@param path string
function output.make_folder(path)
  for stop in path:gmatch("[^/]()/") do
    native.make_folder(path:sub(1, stop - 1))
  end
  local made, reason = native.make_folder(path)
  if not made then
    errors.failed("cannot make the folder %s: %s", escape.quoted(path), reason)
  end
end

return output
