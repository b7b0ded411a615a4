-- What the readers of nested text share: their libraries, the limit on nesting, and places in the text.
local errors = require "roomgen.base.errors"
local native = require "roomgen.native"

local grammar = {}

local MAX_DEPTH = 100

--- From where the build found it, so that neither LUA_CPATH nor the current folder can replace it.
---@param name string
---@param debian_package string
---@return table
function grammar.library(name, debian_package)
  local open = package.loadlib(package.searchpath(name, native.compiled_library_path) or "/", "luaopen_" .. name)
  return open and open(name) or errors.failed("this file needs Lua's %s (the Debian package %s)", name, debian_package)
end

grammar.lpeg = grammar.library("lpeg", "lua-lpeg")
grammar.lpeg.setmaxstack(10 * MAX_DEPTH)
grammar.REST_OF_LINE = (1 - grammar.lpeg.P "\n") ^ 0
--- Text from the web has no-break spaces, and editors leave spaces of no width.
grammar.WIDE_SPACE = grammar.lpeg.P "\u{a0}" + "\u{3000}" + "\u{200b}"

---@param mark string
---@return userdata the pattern of a string between such marks, with backslashes
function grammar.quoted(mark)
  return mark * ("\\" * grammar.lpeg.P(1) + (1 - grammar.lpeg.P(mark))) ^ 0 * grammar.lpeg.P(mark) ^ -1
end

--- The text, without a fence of Markdown round all of it.
---@param source Input
---@return string
function grammar.text_of(source)
  local content = source:content()
  local opened = content:match("^%s*```[%w -]*()\n")
  local closed = opened and content:match("^.*\n()%s?```%s*$")
  return closed and content:match("^%s*") .. content:sub(opened, closed - 1) or content
end

--- Finds the lines of positions, which must come in ascending order.
---@param content string
---@return fun(at: integer): Line
function grammar.lines_of(content)
  local number, stop = 1, content:find("\n", 1, true)
  return function(at)
    while stop and stop < at do
      number, stop = number + 1, content:find("\n", stop + 1, true)
    end
    return { number = number }
  end
end

---@param source Input
---@param line Line
---@param depth integer
function grammar.check_depth(source, line, depth)
  if depth > MAX_DEPTH then
    errors.over_limit("%sthe nesting is over the limit of %d levels", source:message(line), MAX_DEPTH)
  end
end

---@param source Input
---@param content string
---@param opaque userdata the pattern, without captures, of text in which brackets do not count
function grammar.check_brackets(source, content, opaque)
  local lpeg, line_at, depth = grammar.lpeg, grammar.lines_of(content), 0
  local bracket = lpeg.Cmt(lpeg.S "([{}])", function(_, at, mark)
    depth = math.max(0, depth + (mark:find("[[({]") and 1 or -1))
    grammar.check_depth(source, line_at(at), depth)
    return true
  end)
  lpeg.match((opaque + bracket + 1) ^ 0, content)
end

return grammar
