-- Cuts a file's lines into rows of fields, by one rule that its first lines settle.
local escape = require "roomgen.base.escape"
local list = require "roomgen.base.list"
local text = require "roomgen.read.text"

local dialect = {}

local SAMPLE_LINES, SAMPLE_BYTES, MAX_COMMENTS = 4200, 1 << 18, 1000
local CONNECTORS = list.positions { "-", "--", "->", "<->", "–", "—", "→", "↔", "\\[UndirectedEdge]" }

---@class TableRow: Line
---@field fields string[]
---@field has_attributes? boolean it ended in a dictionary, which is left out
---@field is_spaced? boolean in a file of mixed separators

---@class Rows
---@field sample TableRow[] the first few thousand
---@field is_whole boolean the sample is all
---@field rest fun(): TableRow? those after it
---@field dialect string for messages
---@field separator? string
---@field has_owners? boolean each row is "owner: others"
---@field comments Line[] some of those that were skipped

--- Without a comment, attributes as networkx and DOT write them, and separators at the end.
---@param line Line
---@return string plain
---@return string masked
---@return boolean has_attributes
local function stripped(line)
  local plain = line.text
  if not plain:find('["#{%[,;]') then
    return plain, plain, false
  end
  local masked = text.masked(plain)
  local comment = masked:find("%s#%s") or masked:find("%s#$") or not masked:find("[,;\t]") and masked:find("%s#")
  masked = masked:sub(1, (comment or 0) - 1):match("^.*[^%s,;]") or ""
  local attributes = masked:find("[%s,;]{%s*}$")
    or masked:find("[%s,;]{%s*['_%a][^:]*:.*}$")
    or masked:find("%s%[[^][]*=.*%]$")
  masked = attributes and masked:sub(1, attributes):match("^.*[^%s,;]") or masked
  return plain:sub(1, #masked), masked, attributes ~= nil
end

---@param fields string[]
---@return string[]
local function nonempty(fields)
  return list.filter(fields, function(field)
    return field ~= ""
  end)
end

---@class Dialect
---@field name string
---@field separator? string
---@field fits fun(masked: string): any whether a line has what marks it
---@field split fun(plain: string, masked: string, line: Line): string[]?

---@param name string
---@param separator string
---@return Dialect
local function delimited(name, separator)
  return {
    name = name,
    separator = separator,
    fits = function(masked)
      return masked:find(separator == "\t" and "[^, ] *\t" or separator)
    end,
    split = function(plain)
      return text.split(plain, separator)
    end,
  }
end

---@param name string
---@param separators string
---@return Dialect
local function runs_of(name, separators)
  return {
    name = name,
    split = function(plain)
      if plain:find('"') then
        local fields = text.split(plain:gsub('^""%s', "\0 "), separators) -- keeps an empty first heading
        return fields
          and list.map(nonempty(fields), function(field)
            return field == "\0" and "" or field
          end)
      end
      local fields = {}
      for field in plain:gmatch("[^" .. separators .. "]+") do
        fields[#fields + 1] = field
      end
      return fields
    end,
  }
end

local TABS, SEMICOLONS, COMMAS = delimited("tabs", "\t"), delimited("semicolons", ";"), delimited("commas", ",")
local SPACES, MIXED = runs_of("spaces", "%s"), runs_of("mixed separators", "%s,;")
local DASHES = {
  name = "dashes",
  fits = function(masked)
    return masked:find("^[%w_]+%-%-?>?[%w_]+$") or masked:find("^[^,;\t]+ <?%-%-?>? [^\t]+$")
  end,
  split = function(plain, masked)
    local first, last = masked:find(" <?%-%-?>? ")
    if not first then
      first, last = masked:find("%-%-?>?")
    end
    local ends = first and text.split(plain:sub(1, first - 1) .. "\n" .. plain:sub(last + 1), "\n")
    return not first and { plain } or masked:find(" <?%-%-?>? ", last) and SPACES.split(plain) or ends
  end,
}

--- A leading tab, which trimming has removed, is an empty first field.
---@param plain string
---@param _ string
---@param line Line
---@return string[]?
function TABS.split(plain, _, line)
  local fields = text.split(plain, "\t")
  return fields
    and (
      #nonempty(fields) == 2 and not line.raw:find("^\t") and nonempty(fields)
      or list.join({ line.raw:find("^\t") and "" }, fields)
    )
end

--- "Ivy: Jon, Kit", with whichever of these separators the lists use.
---@param masks string[]
---@return Dialect?
local function owners_and_lists(masks)
  local owners, listed, spaced, separator = {}, {}, 0, "%s"
  for _, masked in ipairs(masks) do
    local owner, rest = masked:match("^([^:,;\t]+):([^:]*)$")
    if owner then
      owners[text.trimmed(owner)], spaced = true, spaced + (rest:find("^%S") and 0 or 1)
      listed[#listed + 1] = rest:match("[^%s,;]+") or ""
      separator = rest:find("[,;>]") and ",;>" or separator == "%s" and owner:find("%S%s+%S") and "\t" or separator
    end
  end
  local are_owners_listed = #list.filter(listed, function(name)
    return owners[name]
  end) > 0
  if not (#listed == #masks and (spaced == #masks or are_owners_listed) or 2 * spaced > #masks and #masks > 2) then
    return nil
  end
  return {
    name = "colons",
    split = function(plain, masked)
      local colon = masked:find(":") or #plain + 1
      local rest = text.unbracketed(text.trimmed(plain:sub(colon + 1)))
      local owner, others = text.split(plain:sub(1, colon - 1), "\n"), text.split(rest, separator)
      return owner and others and list.join(owner, nonempty(others))
    end,
  }
end

--- The separator that is on every line; or failing that on most, and then the others are faults.
---@param masks string[]
---@return Dialect
local function settle(masks)
  if (masks[1] or ""):find("^%[,1%]%s") then -- R's labels have commas
    return SPACES
  end
  local best, most = nil, 0
  for _, candidate in ipairs({ DASHES, SEMICOLONS, TABS, COMMAS, delimited("bars", "|") }) do
    local count = #list.filter(masks, candidate.fits)
    if count == #masks then
      return candidate
    elseif count > most and candidate ~= DASHES and candidate.separator ~= "|" then
      best, most = candidate, count
    end
  end
  local unfitting = list.filter(masks, function(masked)
    return best and not best.fits(masked) and masked:find("[%s,;]")
  end)
  local are_all_pairs = #list.filter(masks, function(masked)
    return #(MIXED.split(masked) or {}) ~= 2
  end) == 0
  return not best and SPACES or #unfitting > 0 and are_all_pairs and MIXED or best
end

---@param source Input
---@param format? string if the user has named it
---@return Rows
function dialect.rows(source, format)
  local comments, lines, masks, bytes = {}, {}, {}, 0
  local following = source:lines()
  ---@return Line?
  local function next_line()
    for line in following do
      if not text.is_comment(line.text) then
        return line
      end
      comments[#comments + 1] = #comments < MAX_COMMENTS and line or nil
    end
  end
  for line in next_line do
    lines[#lines + 1], masks[#masks + 1], bytes = line, select(2, stripped(line)), bytes + #line.text
    if #lines >= SAMPLE_LINES or bytes > SAMPLE_BYTES and #lines > 4 then
      break
    end
  end
  local colons = format ~= "edges" and owners_and_lists(masks) or nil
  local chosen = colons or settle(masks)
  ---@param line? Line
  ---@return TableRow?
  local function as_row(line)
    if not line then
      return nil
    end
    local plain, masked, has_attributes = stripped(line)
    local fields = chosen.split(plain, masked, line) or source:refuse(line, "a quote is not closed")
    if colons and not masked:find(":") then
      source:refuse(line, "expected a name and a colon, not %s", escape.quoted(line.text))
    elseif #fields >= 3 and CONNECTORS[fields[2]] and not colons and (#fields == 3 or not chosen.separator) then
      table.remove(fields, 2)
    end
    line.fields, line.has_attributes, line.is_spaced =
      fields, has_attributes, chosen == MIXED and not masked:find("[,;\t]")
    return line
  end
  return {
    sample = list.map(lines, as_row),
    is_whole = not source:first_line(text.is_comment),
    rest = function()
      return as_row(next_line())
    end,
    dialect = chosen.name,
    separator = chosen.separator,
    has_owners = colons ~= nil,
    comments = comments,
  }
end

return dialect
