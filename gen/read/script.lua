-- Loads and calls users' Lua, so that any error names the script's own file and line.
local errors = require "roomgen.base.errors"
local input = require "roomgen.read.input"

local script = {}

---@param path string
---@return function
function script.load(path)
  local source = input.open(path)
  local chunk, reason = load(source:content():gsub("^#[^\n]*", ""), "@" .. source.name, "t")
  return chunk or errors.bad_input("%s", reason)
end

--- The innermost call that is in a file of the user's.
---@return string? file as Lua abbreviates it
---@return integer? line
local function users_place()
  for level = 3, math.huge do
    local frame = debug.getinfo(level, "Sl")
    if not frame then
      return
    elseif frame.source:find("^@") and frame.currentline > 0 then
      return frame.short_src, frame.currentline
    end
  end
end

---@param code integer for errors that have none of their own
---@param action function
---@param ... any
---@return any
function script.call(code, action, ...)
  local succeeded, result = xpcall(action, function(raised)
    if errors.is_exhaustion(raised) and raised:find("^not") then
      return raised
    end
    local message = tostring(raised)
    local file, line = users_place()
    if file and not message:find(file .. ":", 1, true) then
      message = ("%s:%d: %s"):format(file, line, message)
    end
    return errors.new(errors.is_error(raised) and raised.code or code, message)
  end, ...)
  if not succeeded then
    error(result, 0)
  end
  return result
end

return script
