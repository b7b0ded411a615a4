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
