-- Errors that carry the exit code they deserve.
local errors = { FAILED = 1, BAD_INPUT = 2, OVER_LIMIT = 3 }

local LONGEST_WORD, LONGEST_MESSAGE = 240, 900

---@class Error
---@field code integer
---@field message string
---@field digits? integer that could be given, where more are refused
local Error = {}

---@return string
function Error:__tostring()
  return self.message
end

---@param code integer
---@param message string
---@return Error
function errors.new(code, message)
  return setmetatable({ code = code, message = message }, Error)
end

---@param value any
---@return boolean
function errors.is_error(value)
  return getmetatable(value) == Error
end

--- Whether it is Lua's own error for a failed allocation.
---@param value any
---@return boolean
function errors.is_exhaustion(value)
  return type(value) == "string" and value:find("not enough memory") ~= nil
end

--- A message stays short, however long the names in it are.
---@param message string
---@return string
function errors.shortened(message)
  ---@param text string
  ---@param most integer bytes
  ---@return string
  local function without_middle(text, most)
    return #text <= most and text
      or text:sub(1, most // 2):gsub("[\xc2-\xf4][\x80-\xbf]*$", "")
        .. "..."
        .. text:sub(-most // 2):gsub("^[\x80-\xbf]+", "")
  end
  return without_middle(
    message:gsub("%S+", function(word)
      return without_middle(word, LONGEST_WORD)
    end),
    LONGEST_MESSAGE
  )
end

---@param code integer
---@return fun(format: string, ...: any): any
local function raiser(code)
  return function(format, ...)
    error(errors.new(code, format:format(...)))
  end
end

errors.failed = raiser(errors.FAILED)
errors.bad_input = raiser(errors.BAD_INPUT)
errors.over_limit = raiser(errors.OVER_LIMIT)

---@param possible? integer digits
---@param format string
---@param ... any
---@return any
function errors.too_many_digits(possible, format, ...)
  local raised = errors.new(errors.OVER_LIMIT, format:format(...))
  raised.digits = possible
  error(raised)
end

--- The system's reason alone, from an error of Lua's io library, which may put the path first.
---@param message string
---@return string
function errors.system_reason(message)
  return message:match("([^:]*)$"):match("%S.*")
end

--- Calls `action`, and gives nil where it is over a limit.
---@param action function
---@param ... any
---@return any result
---@return string? reason
---@return integer? digits that could be given
function errors.unless_over_limit(action, ...)
  local succeeded, result = pcall(action, ...)
  if succeeded then
    return result
  elseif errors.is_error(result) and result.code == errors.OVER_LIMIT then
    return nil, result.message, result.digits
  end
  error(result, 0)
end

return errors
