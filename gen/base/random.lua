-- Seeded random numbers that leave a script's math.random alone, and stay the same across releases.
local random = {}

--- SplitMix64. The result works like math.random, with no argument or with one.
---@param seed integer
---@return fun(limit?: integer): number
function random.new(seed)
  return function(limit)
    seed = seed + 0x9e3779b97f4a7c15
    local bits = (seed ~ seed >> 30) * 0xbf58476d1ce4e5b9
    bits = (bits ~ bits >> 27) * 0x94d049bb133111eb
    bits = (bits ~ bits >> 31) >> 11
    return limit and bits % limit + 1 or bits / 2 ^ 53
  end
end

return random
