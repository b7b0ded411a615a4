-- Results go to stdout or a file, remarks to stderr. A failed write is an error.
local errors = require "roomgen.base.errors"
local escape = require "roomgen.base.escape"
local native = require "roomgen.native"

local console = {}

local status_shown = false

--- Shows a line on stderr that the next one replaces; nil removes it.
---@param text? string
function console.status(text)
  if text or status_shown then
    io.stderr:write("\r", text or "", "\27[K")
  end
  status_shown = text ~= nil
end

---@param text string
function console.write(text)
  console.status(nil)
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
function console.remark(format, ...)
  console.status(nil)
  io.stderr:write("roomgen: ", format:format(...), "\n")
end

--- Writes all of the text, or leaves the file as it was.
---@param path? string stdout if nil or "-"
---@param text string
function console.save(path, text)
  if not path or path == "-" or path == "/dev/stdout" then
    return console.write(text)
  end
  local written, reason = native.write_file(path, text)
  if not written then
    errors.failed("cannot write %s: %s", escape.printable(path), reason)
  end
end

--- Makes the folder and those above it.
---@param path string
function console.make_folder(path)
  for stop in path:gmatch("[^/]()/") do
    native.make_folder(path:sub(1, stop - 1))
  end
  local made, reason = native.make_folder(path)
  if not made then
    errors.failed("cannot make the folder %s: %s", escape.quoted(path), reason)
  end
end

return console
