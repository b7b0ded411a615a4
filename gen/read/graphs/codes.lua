-- nauty's graph6 and sparse6: a code on each line, and perhaps further columns.
local console = require "roomgen.base.console"
local errors = require "roomgen.base.errors"
local escape = require "roomgen.base.escape"
local native = require "roomgen.native"
local network = require "roomgen.model.network"
local text = require "roomgen.read.text"

local codes = {}

---@param code string
---@param at integer
---@return integer? vertices
---@return integer? start of what follows
local function size_of(code, at)
  local digits = code:match("^~~(......)", at) or code:match("^~(...)", at) or code:match("^[^~]", at)
  local n = digits and 0
  for index = 1, digits and #digits or 0 do
    n = n * 64 + digits:byte(index) - 63
  end
  return n, digits and at + #digits + #digits // 3
end

---@param code string
---@param is_strict? boolean the bits that only fill the last character must be 0
---@return boolean
local function is_graph6(code, is_strict)
  local n, start = size_of(code, 1)
  if not n or code:find("[^?-~]") or #code - start + 1 ~= (n * (n - 1.0) / 2 + 5) // 6 then
    return false
  end
  return not is_strict or n < 2 or code:byte(-1) - 63 & (1 << -(n * (n - 1) // 2) % 6) - 1 == 0
end

---@param code string
---@return boolean
local function is_sparse6(code)
  return code:find("^:[?-~]+$") ~= nil and size_of(code, 2) ~= nil
end

--- A code may start with backticks, so a fence is a comment only if it is no code.
---@param line string
---@return any
local function is_comment(line)
  return text.is_comment(line) and not is_graph6(line) or line:find("^>>%l+6<<$") or line:find("^>[AZ] ")
end

---@param line Line
---@return string code
---@return string rest
local function fields_of(line)
  local code, rest = line.text:gsub("^>>%l+6<<", ""):match('^"?(;?[^%s,;"]*)"?[%s,;]*(.*)')
  return code, (rest:gsub("^#.*", ""))
end

--- Short names such as Bo or Cy are codes too, so a file with further columns needs more evidence.
---@param source Input
---@param options InputOptions
---@return string?
function codes.recognise(source, options)
  local first = source:first_line(is_comment)
  if source:peek(1).text:find("^>>%l+6<<") or first and first.text:find("^>>%l+6<<") then
    return "graph6"
  elseif not first or options.columns then
    return nil
  end
  local code, rest = fields_of(first)
  if rest == "" and (is_graph6(code) or code:find("^[:&;][?-~]+$")) or is_sparse6(code) and text.number(rest) then
    return "graph6"
  end
  local seen, has_words = {}, false
  for ahead = 1, source:ready() do
    if not is_comment(source:peek(ahead).text) then
      code, rest = fields_of(source:peek(ahead))
      local second = rest:match('^"?([^%s,;"]*)')
      if source:peek(ahead).text:find("^%a+ %a[^,;\t]*[,;\t]") then -- a name of two words
        return nil
      end
      if
        not (is_graph6(code, true) or is_sparse6(code))
        or is_graph6(second)
        or seen[code] and code:find("^%u%l+$")
      then
        return nil
      end
      seen[code], has_words = true, has_words or not second:find("^[%d/.eE+-]*$")
    end
  end
  if has_words then
    source:refuse(first, "this may be graph6 with a second column, or an edge; say which with --input graph6 or edges")
  end
  return "graph6"
end

--- Each group of bits says whether to move on to the next vertex, and names an earlier one.
---@param source Input
---@param line Line
---@param code string
---@return userdata adjacency
local function decode_sparse6(source, line, code)
  local n, at = size_of(code, 2)
  local adjacency, width, bits, held, v = native.adjacency(n), 1, 0, 0, 0
  while 1 << width - 1 < n do
    width = width + 1
  end
  while v < n and (held >= width or at <= #code) do
    if held < width then
      bits, held, at = bits << 6 | code:byte(at) - 63, held + 6, at + 1
    else
      held = held - width
      local x = bits >> held & (1 << width - 1) - 1
      v = v + (bits >> held + width - 1 & 1)
      if x == v and v < n then
        source:refuse(line, "vertex %d has a loop, and nobody ranks themselves", v + 1)
      elseif x < v and v < n then
        adjacency:join(x + 1, v + 1)
      end
      v = math.max(v, x)
    end
  end
  if at <= #code then
    source:refuse(line, "%s is not sparse6: it goes on past its last vertex", escape.quoted(code))
  end
  return adjacency
end

---@param source Input
---@param line Line
local function check(source, line)
  local code = fields_of(line)
  if code:find("^[&;]") then
    source:refuse(line, "this is digraph6 or incremental sparse6; convert it with nauty-underlyingg or nauty-copyg -g")
  elseif not is_graph6(code) and not is_sparse6(code) then
    source:refuse(
      line,
      "%s is not graph6: it has a foreign character, or its length does not match its vertex count",
      escape.quoted(code)
    )
  end
  network.check_size(size_of(code, code:find("^:") and 2 or 1), source:place(line))
end

--- All the lines that have arrived are checked first, so a fault in a short file comes before any result.
---@param source Input
---@param arguments string[]
---@return fun(): Network?
function codes.each(source, arguments)
  if not source:first_line(is_comment) then
    errors.bad_input("%s holds no graph", source.name)
  end
  local following, checked, has_columns = source:lines(is_comment), 0, false
  source.is_endless = true
  return function()
    local first = source:first_line(is_comment)
    for ahead = 1, first and first.number > checked and source:ready() or 0 do
      local line = source:peek(ahead)
      checked = line.number
      if not is_comment(line.text) then
        check(source, line)
      end
    end
    local line = following()
    if not line then
      return nil
    end
    local code, rest = fields_of(line)
    if rest ~= "" and not has_columns then
      has_columns = true
      console.remark("%s, line %d: what follows a code is ignored", source.name, line.number)
    end
    local n, start = size_of(code, code:find("^:") and 2 or 1)
    local adjacency = code:find("^:") and decode_sparse6(source, line, code) or native.adjacency(n, code:sub(start))
    local decoded = network.of_adjacency(n, adjacency)
    decoded.name, decoded.arguments = code, arguments
    return decoded
  end
end

return codes
