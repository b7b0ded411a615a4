-- Results go to stdout, remarks to stderr. A failed write is an error.
local errors = require "roomgen.base.errors"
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

---@param written any
---@param reason? string
local function check_written(written, reason)
  if not written then
    errors.failed("cannot write to standard output: %s", reason)
  end
end

--- For one of many small parts; the last must go through `write`.
---@param text string
function console.queue(text)
  if status_shown and native.is_terminal(1) then
    console.status(nil)
  end
  check_written(io.stdout:write(text))
end

---@param text string
function console.write(text)
  console.queue(text)
  check_written(io.stdout:flush())
end

---@param format string
---@param ... any
function console.remark(format, ...)
  console.status(nil)
  io.stderr:write("roomgen: ", errors.shortened(format:format(...)), "\n")
end

return console
