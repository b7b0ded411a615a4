-- Fills the files of templates/.
local escape = require "roomgen.base.escape"
local native = require "roomgen.native"

local template = {}

local LINE_WIDTH = 96

--- Replaces each @name@. What is put in is never scanned again.
---@param name string
---@param values table<string, string|number>
---@return string
function template.fill(name, values)
  local text = assert(native.embedded("templates/" .. name), name)
  return (text:gsub("@([%l_]+)@", function(key)
    return (assert(values[key], key))
  end))
end

--- A source file of the runtime, without its includes of other project files.
---@param path string
---@return string
function template.runtime_source(path)
  return (assert(native.embedded("runtime/" .. path), path):gsub('#include "[^\n]*\n+', ""))
end

--- Lines for the inside of a block comment: "label  text", wrapped at spaces unless told not to.
---@param fields {[1]: string, [2]: string, whole?: boolean}[]
---@return string
function template.comment_fields(fields)
  local lines = {}
  for _, field in ipairs(fields) do
    local line = (" * %-10s"):format(field[1])
    local indent = #line
    for word in escape.comment(field[2]):gmatch(field.whole and ".+" or "%S+") do
      if #line > indent and #line + #word >= LINE_WIDTH then
        lines[#lines + 1], line = line, " *" .. (" "):rep(indent - 2)
      end
      line = line .. " " .. word
    end
    lines[#lines + 1] = line
  end
  -- Wrapping may have left a backslash at the end of a line, where C would join the next one.
  return (table.concat(lines, "\n"):gsub("\\\n", "\\x5c\n"))
end

return template
