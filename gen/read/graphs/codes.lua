-- nauty's graph6 and sparse6: a code on each line, and perhaps further columns.
local native = require "roomgen.native"
local network = require "roomgen.model.network"
local people_module = require "roomgen.read.graphs.people"
local text = require "roomgen.read.text"

local codes = {}

local RELATED = "this is digraph6 or incremental sparse6; convert it with nauty-underlyingg or nauty-copyg"
local EVIDENCE_LINES, UNSURE = 1000, "this looks like graph6; say --input graph6, or else --input edges"

---@param code string
---@return integer? vertices
---@return integer? start of what follows
local function size_of(code)
  local at = code:find("^:") and 2 or 1
  local digits = code:match("^~~(......)", at) or code:match("^~(...)", at) or code:match("^[^~]", at)
  local n = digits and 0
  for index = 1, digits and #digits or 0 do
    n = n * 64 + digits:byte(index) - 63
  end
  return n, digits and at + #digits + #digits // 3
end

---@param code string
---@param is_lenient? boolean the bits that only fill the last character may be 1
---@return boolean is_code
---@return boolean? is_no_name it has a character that no name has
function codes.is_code(code, is_lenient)
  local n, start = size_of(code)
  local is_sparse = code:find("^:")
  if not n or not code:find("^:?[?-~]+$") or not is_sparse and #code - start + 1 ~= (n * (n - 1.0) / 2 + 5) // 6 then
    return false
  end
  local is_sound = is_sparse or is_lenient or n < 2 or code:byte(-1) - 63 & (1 << -(n * (n - 1) // 2) % 6) - 1 == 0
  return is_sound and true, is_sound and code:find(".[?`~^\\|]") ~= nil
end

--- A code may start with backticks, so a fence is a comment only if it is no code.
---@param line string
---@return any
local function is_comment(line)
  return text.is_comment(line) and not codes.is_code(line, true) or line:find("^>>%l+6<<$") or line:find("^>[AZ] ")
end

---@param line Line
---@return string code
---@return string rest
local function fields_of(line)
  local code, rest = line.text:gsub("^>>%l+6<<", ""):match('^"?(;?[^%s,;"]*)"?[%s,;]*(.*)')
  return code, (rest:gsub("^#.*", ""))
end

--- A code alone on the first line settles it. Short names such as Bo or Cy are codes too, so a file
--- with further columns is followed until a code is no name, or for a fixed number of lines.
---@type Recognise
function codes.recognise(source)
  local first, seen, count, has_words = source:first_line(is_comment), {}, 0, false
  if not first or source:first_line().text:find("^>>%l+6<<") or first.text:find("^>>%l+6<<") then
    return first
  end
  for line in source:lines(is_comment, "all") do
    local code, rest = fields_of(line)
    local second, is_code, is_no_name = rest:match('^"?([^%s,;"]*)'), codes.is_code(code, rest == "")
    local has_two_words = line.text:find("^%a+ %a[^,;\t]*[,;\t]")
    local is_alone = rest == "" and (is_code or code:find("^[:&][?-~]+$"))
    if count == 0 and (is_alone or code:find("^:") and is_code and text.number(rest)) then
      return true
    elseif not is_code or has_two_words or seen[code] and code:find("^%u%l+$") or codes.is_code(second, true) then
      return false
    end
    seen[code], count, has_words = true, count + 1, has_words or not second:find("^[%d/.eE+-]*$")
    if is_no_name or count == EVIDENCE_LINES and not has_words then
      return true
    end
    source:refuse_if(count == EVIDENCE_LINES, first, UNSURE)
  end
  return not has_words or source:refuse(first, UNSURE)
end

--- Each group of bits says whether to move on to the next vertex, and names an earlier one.
---@param source Input
---@param line Line
---@param code string
---@return Network
local function decode_sparse6(source, line, code)
  local n, at = size_of(code)
  local people, width, bits, held, v = people_module.new(source, n), 1 + math.ceil(math.log(math.max(n, 1), 2)), 0, 0, 0
  while v < n and (held >= width or at <= #code) do
    if held < width then
      bits, held, at = bits << 6 | code:byte(at) - 63, held + 6, at + 1
    else
      held = held - width
      local step, x = bits >> held + width - 1 & 1, bits >> held & (1 << width - 1) - 1
      v = v + step
      -- JGraphT pads with ones even where they read as a step to the last vertex, and a loop there.
      local is_padding = step == 1 and x == v and x + 1 == 1 << width - 1 and at > #code and held + width < 6
      if x <= v and v < n and not is_padding then
        people:join(line, x + 1, v + 1)
      end
      v = math.max(v, x)
    end
  end
  source:refuse_if(code:find("[^~]", at), line, "%q is not sparse6: it goes on past its last vertex", code)
  return people:network()
end

--- All the lines that have arrived are checked first, so a fault in a short file comes before any result.
---@param source Input
---@return fun(): Network?
function codes.each(source)
  local following, checked = source:lines(is_comment), 0
  source.is_endless = source:first_line(is_comment) or source:refuse(nil, "this holds no graph")
  return function()
    local first = source:first_line(is_comment)
    for line in first and first.number > checked and source:lines(is_comment, "arrived") or next, {} do
      local code = fields_of(line)
      source:refuse_if(code:find("^[&;]"), line, RELATED)
      checked = codes.is_code(code, true) and line.number
        or source:refuse(line, "%q is not graph6: it has a foreign character, or the wrong length", code)
      network.check_size(size_of(code), source:message(line))
    end
    if first then
      local code, rest = fields_of(following())
      local n, start = size_of(code)
      local decoded = code:find("^:") and decode_sparse6(source, first, code)
        or network.of_adjacency(n, native.adjacency(n, code:sub(start)))
      source:remark_if(rest ~= "", first, "what follows a code is ignored")
      decoded.name, decoded.arguments = code, source.arguments
      return decoded
    end
  end
end

return codes
