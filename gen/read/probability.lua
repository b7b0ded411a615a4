-- Reads a probability exactly: "1/4", "0.25" or "2.5e-1".
local errors = require "roomgen.base.errors"
local escape = require "roomgen.base.escape"
local rational = require "roomgen.base.rational"

local probability = {}

local MAX_EXPONENT_DIGITS = 4

---@param written string
---@return Rational?
local function exact_value(written)
  local numerator, denominator = written:match("^(%d+)%s*/%s*(%d*[1-9]%d*)$")
  if numerator then
    return rational(numerator, denominator)
  end
  local mantissa, exponent = written:match("^(.-)[eE]([+-]?%d+)$")
  local whole, decimals = (mantissa or written):match("^(%d*)%.?(%d*)$")
  if whole and whole .. decimals ~= "" and #(exponent or "") <= MAX_EXPONENT_DIGITS + 1 then
    return rational(whole .. decimals) * rational(10) ^ (tonumber(exponent or 0) - #decimals)
  end
end

--- A float counts as the shortest decimal that gives it, if that is short enough to have been typed.
---@param given string|number|Rational
---@return Rational
function probability.parse(given)
  local written = math.type(given) == "float" and ("%.14g"):format(given) or tostring(given)
  if math.type(given) == "float" and tonumber(written) ~= given then
    errors.bad_input('the edge probability %.17g is not exact; give a rational or a string such as "1/3"', given)
  end
  local value = exact_value(written:match("^%s*%+?(.-)%s*$"))
  if not value or value > 1 then
    errors.bad_input(
      "the edge probability must be a fraction or a decimal from 0 to 1, such as 1/4 or 0.25, not %s",
      escape.quoted(written)
    )
  end
  return value
end

return probability
