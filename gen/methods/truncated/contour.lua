-- The integral over s: where it runs, a person's moments at its nodes, and the factor in front. All of it is in MPFR,
-- since a relative error in a moment comes back n times as large.
local list = require "roomgen.base.list"
local native = require "roomgen.native"

local contour = { SLOWEST_DECAY = 0.5 } -- the terms fall at least like exp(-y^2 / 2)

local SADDLE_BITS, SADDLE_ROUNDS, SADDLE_TOLERANCE = 64, 200, 1e-4

local NODES_A_GROUP = 8 -- the widest vector, so that all instruction sets have the same nodes
local OTHER_CENTRE, OTHER_SADDLE, OTHER_ALIASING = 1.02, 0.25, 1.3

---@alias Variation "centring"|"contour" what a check changes

---@class Centring
---@field saddle number s_0
---@field centre number a
---@field fineness? number of the spacing

---@class Contour: Centring
---@field spacing number of the nodes, the first of which is half of that above s_0
---@field aliasing number that spacing costs about exp(-aliasing) of the terms' sum
---@field nodes integer

---@param pass Pass
---@param bits integer
---@return Real rho the end of the interval
local function end_of(pass, bits)
  return native.real(pass.edge_probability or 1, bits):sqrt()
end

--- With b = (1 - (N - 1) a) / 2, a person weighs exp(-s x + b x^2), but for a constant. Integration by parts gives
--- j m_(j-1) = rho^j w(rho) + s m_j - 2 b m_(j+1), which forgets a wrong start when it is run downward.
---@param pass Pass
---@param centre number
---@param re number of s
---@param im number|Real
---@param count integer
---@param bits integer
---@return Real[] integrals of x^j times the weight, from j = 0; real and imaginary parts alternate
---@return Real[] at_the_end x^j times the weight there, for a random graph
local function moments(pass, centre, re, im, count, bits)
  local rho, reach = end_of(pass, bits), math.abs(re) + math.abs(native.real(im, 64):tonumber())
  local twice_b = 1 - (pass.people - 1) * native.real(centre, bits)
  reach = reach * rho:tonumber() + math.abs((twice_b * rho * rho):tonumber())
  local top = count + math.ceil(reach + math.sqrt(1.4 * bits * reach) + bits / 4)
  local s_re, s_im, zero = native.real(re, bits), native.real(im, bits), native.real(0, bits)
  local size = (twice_b / 2 * rho * rho - s_re * rho):exp()
  local end_re, end_im = size * (s_im * rho):cos(), -size * (s_im * rho):sin()
  local turned_re, turned_im, curvature = s_re * rho, s_im * rho, twice_b * rho * rho
  local scaled, now_re, now_im, above_re, above_im = {}, zero, zero, zero, zero -- m_j / rho^(j + 1)
  for j = top, 1, -1 do
    local next_re = (end_re + turned_re * now_re - turned_im * now_im - curvature * above_re) / j
    local next_im = (end_im + turned_re * now_im + turned_im * now_re - curvature * above_im) / j
    now_re, now_im, above_re, above_im = next_re, next_im, now_re, now_im
    scaled[2 * j - 1], scaled[2 * j] = j <= count + 1 and now_re or nil, j <= count + 1 and now_im or nil
  end
  local integrals, at_the_end, power = {}, {}, zero + 1
  for index = 1, 2 * count do
    integrals[index] = (scaled[index] - pass.fixed * scaled[index + 2]) * power * rho -- a fixed point gives 1 - x
    at_the_end[index] = pass.edge_probability and (index % 2 == 1 and end_re or end_im) * power
    power = index % 2 == 0 and power * rho or power
  end
  return integrals, at_the_end
end

--- The sums of x and of x^2 over the people, as means under their weights.
---@param pass Pass
---@param centre number
---@param saddle number
---@return number
---@return number
local function mean_sums(pass, centre, saddle)
  local all, at_the_end = moments(pass, centre, saddle, 0, 4, SADDLE_BITS)
  local people, m0, m1, m2, m3 = pass.people, all[1], all[3], all[5], all[7]
  if pass.edge_probability then
    local single = at_the_end[1]
    local z = 2 * people / (single + (single * single + 4 * people * m0 * m0):sqrt())
    return (z * at_the_end[3] + z * z * m0 * m1):tonumber(), (z * at_the_end[5] + z * z * m0 * m2):tonumber()
  end
  local long = pass.type and people - 2 * (pass.type.counts[2] or 0) or 0
  local paired = people - long
  return (paired * m1 / m0 + long * m2 / m1):tonumber(), (paired * m2 / m0 + long * m3 / m1):tonumber()
end

--- s_0 and a, to a few digits. Each round goes only half way, or they would swing.
---@param pass Pass
---@param variation? Variation
---@return Centring
function contour.centring(pass, variation)
  local people, rho = math.max(pass.people, 1), end_of(pass, SADDLE_BITS):tonumber()
  local saddle, centre = math.min(math.sqrt(people), people * rho), math.min(2 / people, rho * rho / 3)
  for _ = 1, pass.people > 0 and SADDLE_ROUNDS or 0 do
    local first, second = mean_sums(pass, centre, saddle)
    local change = math.max(math.abs(first - saddle), math.abs(second - people * centre))
    saddle, centre = (saddle + first) / 2, (centre + second / people) / 2
    if change < SADDLE_TOLERANCE then
      break
    end
  end
  return {
    saddle = tonumber(("%.3f"):format(saddle + (variation == "contour" and OTHER_SADDLE or 0))),
    centre = tonumber(("%.5g"):format(centre * (variation == "centring" and OTHER_CENTRE or 1))),
    fineness = variation == "contour" and OTHER_ALIASING or nil,
  }
end

--- A spacing h costs about exp(-(2 pi / h)^2 / 8).
---@param centring Centring
---@param aliasing number
---@param reach number the least y of the last node
---@return Contour
function contour.new(centring, aliasing, reach)
  local spacing = math.floor(2 ^ 12 * 2 * math.pi / math.sqrt(8 * aliasing * (centring.fineness or 1))) / 2 ^ 12
  local nodes = NODES_A_GROUP * math.ceil(reach / spacing / NODES_A_GROUP)
  return list.with(centring, { spacing = spacing, aliasing = aliasing, nodes = nodes })
end

---@param self Contour
---@param node integer from 1
---@param bits integer
---@return Real y
local function height(self, node, bits)
  return (node - 0.5) * native.real(self.spacing, bits)
end

--- The imaginary part of s turns the terms of a moment against each other, which costs bits.
---@param self Contour
---@param words integer doubles in a real of the steps
---@return integer
local function bits_for(self, words)
  return 53 * words + 40 + math.ceil(1.5 * self.nodes * self.spacing)
end

--- For native.run_contour.
---@param self Contour
---@param pass Pass
---@param cutoff integer
---@param words integer
---@return Real[][][] by node
function contour.moments(self, pass, cutoff, words)
  local bits = bits_for(self, words)
  return list.map(list.range(1, self.nodes), function(node)
    return { moments(pass, self.centre, self.saddle, height(self, node, bits), 2 * cutoff + 2, bits) }
  end)
end

---@class Quadrature
---@field value Real
---@field size Real the sum of the terms' absolute values
---@field tail Real about what the nodes further out would add
---@field decay number the terms fall about like exp(-decay y^2)

--- The trapezoid rule, where conjugate nodes give conjugate values.
---@param self Contour
---@param pass Pass
---@param found Real[][] the kernel's results by node
---@param result integer
---@return Quadrature
function contour.integrate(self, pass, found, result)
  local bits, people = 192, pass.people
  local saddle, centre, zero = native.real(self.saddle, bits), native.real(self.centre, bits), native.real(0, bits)
  local logarithm = saddle * saddle / 2 + people * (people - 1) * centre * centre / 4
    + (pass.moves and (zero + people + pass.fixed + 1):lngamma() or 0)
  local front, value, size, sizes = self.spacing * (2 / native.pi(bits)):sqrt(), zero, zero, {}
  for node, results in ipairs(found) do
    local y, re, im = height(self, node, bits), results[2 * result - 1], results[2 * result]
    local factor = front * (logarithm - y * y / 2):exp()
    sizes[node] = factor * (re * re + im * im):sqrt()
    value, size = value + factor * (re * (saddle * y):cos() - im * (saddle * y):sin()), size + sizes[node]
  end
  local first, last, fall = sizes[1], sizes[#found], math.exp(-self.spacing ^ 2 * self.nodes * contour.SLOWEST_DECAY)
  local decay = last > 0 and (first / last):log():tonumber() / (self.spacing * (self.nodes - 0.5)) ^ 2 or 1
  return {
    value = value,
    size = size,
    tail = last:max(fall * sizes[#found - 1]) * (fall / (1 - fall)),
    decay = math.max(0.8 * contour.SLOWEST_DECAY, math.min(decay, 1)),
  }
end

return contour
