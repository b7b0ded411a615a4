-- JSON with its keys in order, written without holding all of its text.
local console = require "roomgen.base.console"
local list = require "roomgen.base.list"

local json = {}

---@param members {[1]: string, [2]: any}[]
---@return table
function json.object(members)
  local object, order = {}, {}
  for index, member in ipairs(members) do
    local value = member[2]
    if type(value) == "userdata" then
      value = tostring(value)
    elseif math.type(value) == "float" and math.abs(value) < 2 ^ 53 then
      value = math.tointeger(value) or value
    elseif value == nil then
      value = require("dkjson").null
    end
    order[index], object[member[1]] = member[1], value
  end
  return setmetatable(object, { __jsonorder = order })
end

---@param fields Field[]
---@param row table
---@return table
function json.row(fields, row)
  return json.object(list.map(fields, function(field)
    return { field.key, field.of(row) }
  end))
end

---@param value any
---@param level integer of indentation
---@return string
function json.encoded(value, level)
  return require("dkjson").encode(value, { indent = true, level = level })
end

--- Does what dkjson would do with an object and the lazy lists in it, an item at a time.
---@param object table
---@param level integer
---@param bar Progress
function json.write(object, level, bar)
  local indent = ("  "):rep(level)
  for position, key in ipairs(getmetatable(object).__jsonorder) do
    local value = object[key]
    console.queue(("%s\n%s  %s:"):format(position == 1 and "{" or ",", indent, json.encoded(key, 0)))
    if list.is_lazy(value) then
      console.queue("[")
      for index, item in ipairs(value) do
        console.queue((index > 1 and "," or "") .. json.encoded(item, level + 2))
        bar:update(index / #value)
      end
      console.queue("]")
    else
      console.queue(json.encoded(value, level + 1))
    end
  end
  console.queue("\n" .. indent .. "}")
end

return json
