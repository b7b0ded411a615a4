-- Reads a probability exactly: "1/4", "0.25" or "2.5e-1".
local errors = require "roomgen.base.errors"
local escape = require "roomgen.base.escape"
local rational = require "roomgen.base.rational"

local probability = {}

local MAX_EXPONENT_DIGITS = 4
local OUT_OF_RANGE = "the edge probability must be a fraction or a decimal from 0 to 1, such as 1/4 or 0.25, not %s"

--- A float counts as the shortest decimal that gives it, if that is short enough to have been typed.
---@param given string|number|Rational
---@return Rational
function probability.parse(given)
  local written = math.type(given) == "float" and ("%.14g"):format(given) or tostring(given)
  if math.type(given) == "float" and tonumber(written) ~= given then
    errors.bad_input('the edge probability %.17g is not exact; give a rational or a string such as "1/3"', given)
  end
  local plain = written:match("^%s*%+?(.-)%s*$")
  local numerator, denominator = plain:match("^(%d+)%s*/%s*(%d*[1-9]%d*)$")
  local mantissa, exponent = plain:match("^(.-)[eE]([+-]?%d+)$")
  local whole, decimals = (mantissa or plain):match("^(%d*)%.?(%d*)$")
  local is_decimal = whole and whole .. decimals ~= "" and #(exponent or "") <= MAX_EXPONENT_DIGITS + 1
  local value = numerator and rational(numerator, denominator)
    or is_decimal and rational(whole .. decimals) * rational(10) ^ (tonumber(exponent or 0) - #decimals)
  return value and value <= 1 and value or errors.bad_input(OUT_OF_RANGE, escape.quoted(written))
end

return probability
