-- Small operations on lists.
local list = {}

---@param first integer
---@param last integer
---@return integer[]
function list.range(first, last)
  local numbers = {}
  for number = first, last do
    numbers[#numbers + 1] = number
  end
  return numbers
end

---@generic T, U
---@param items T[]
---@param transform fun(item: T): U
---@return U[]
function list.map(items, transform)
  local mapped = {}
  for index, item in ipairs(items) do
    mapped[index] = transform(item)
  end
  return mapped
end

--- That field of each item.
---@param items table[]
---@param key any
---@return any[]
function list.pluck(items, key)
  return list.map(items, function(item)
    return item[key]
  end)
end

local LazyList = {}

---@param index integer
---@return any
function LazyList:__index(index)
  local item = self.items[index]
  return item and self.transform(item)
end

---@return integer
function LazyList:__len()
  return #self.items
end

--- Like `map`, but an item is made each time that it is read, and not kept.
---@generic T, U
---@param items T[]
---@param transform fun(item: T): U
---@return U[]
function list.lazy_map(items, transform)
  return setmetatable({ items = items, transform = transform }, LazyList)
end

---@param value any
---@return boolean
function list.is_lazy(value)
  return getmetatable(value) == LazyList
end

---@generic T
---@param items T[]
---@param keeps fun(item: T): any
---@return T[]
function list.filter(items, keeps)
  local kept = {}
  for _, item in ipairs(items) do
    if keeps(item) then
      kept[#kept + 1] = item
    end
  end
  return kept
end

--- The first item that passes, or whose field of that name has that value.
---@generic T
---@param items T[]
---@param test string|fun(item: T): any
---@param value? any
---@return T?
function list.find(items, test, value)
  for _, item in ipairs(items) do
    if type(test) == "function" and test(item) or type(test) == "string" and item[test] == value then
      return item
    end
  end
end

--- A new list of all the lists' items.
---@generic T
---@param ... T[]
---@return T[]
function list.join(...)
  local joined = {}
  for _, items in ipairs({ ... }) do
    table.move(items, 1, #items, #joined + 1, joined)
  end
  return joined
end

---@generic T
---@param numbers T[] integers or rationals
---@return T
function list.sum(numbers)
  local sum = 0
  for _, number in ipairs(numbers) do
    sum = sum + number
  end
  return sum
end

--- Maps each item to its position.
---@generic T
---@param items T[]
---@return table<T, integer>
function list.positions(items)
  local positions = {}
  for index, item in ipairs(items) do
    positions[item] = index
  end
  return positions
end

---@generic K
---@param map table<K, any>
---@return K[]
function list.sorted_keys(map)
  local keys = {}
  for key in pairs(map) do
    keys[#keys + 1] = key
  end
  table.sort(keys)
  return keys
end

--- Whether it is a table whose items have no gap, and all pass. It may have named fields too.
---@param value any
---@param passes? fun(item: any): any
---@return boolean
function list.is_list(value, passes)
  local items = 0
  for key in pairs(type(value) == "table" and value or {}) do
    items = items + (math.type(key) and 1 or 0)
  end
  return type(value) == "table" and #list.filter(value, passes or tostring) == items
end

--- A copy of `base` with the fields of `changes`.
---@param base table
---@param changes table
---@return table
function list.with(base, changes)
  local merged = {}
  for _, source in ipairs({ base, changes }) do
    for key, value in pairs(source) do
      merged[key] = value
    end
  end
  return merged
end

return list
