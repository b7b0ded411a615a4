-- The asymptotic series: its polynomials, its coefficients, its values and its command.
local derivation = require "roomgen.methods.series.derivation"
local list = require "roomgen.base.list"
local lu = require "luaunit"
local native = require "roomgen.native"
local roomgen = require "roomgen"
local support = require "support"
local values = require "roomgen.methods.series.values"

local suite = {}

local rational = roomgen.rational
local MEAN = "mean_stable_matchings"

local function texts(numbers, count)
  return list.map({ table.unpack(numbers, 1, count) }, tostring)
end

local function sum(of, n, count, bits)
  return list.sum(values.terms(of, n, count, bits or 80))
end

local function relative_error(found, expected)
  return (found / expected - 1):abs():tonumber()
end

local function constant(ring, polynomial, powers)
  for variable, power in ipairs(powers) do
    polynomial = polynomial and ring:split(polynomial, variable)[power]
  end
  return polynomial and polynomial:rational() or rational(0)
end

function suite.test_products_of_polynomials_are_those_of_their_terms()
  local ring, draw = native.polynomial_ring { 0, 3 }, require("roomgen.base.random").new(1)
  local function random_polynomial()
    local terms, parts, ones = {}, {}, {}
    for index = 1, 40 do
      local c = rational(draw(19) * 2 - 19, draw(9)) ^ draw(30)
      terms[index] = { c = c, x = draw(41) - 21, y = draw(9) }
      parts[index], ones[index] = ring:term(c, 1, terms[index].x, 2, terms[index].y), ring:term(1)
    end
    return ring:dot(parts, ones, 3), terms
  end
  local left, left_terms = random_polynomial()
  local right, right_terms = random_polynomial()
  local whole, even = ring:dot({ left }, { right }, 3, "-2/7"), ring:dot({ left }, { right }, 2)
  local expected = {}
  for _, a in ipairs(left_terms) do
    for _, b in ipairs(right_terms) do
      local key = a.x + b.x .. " " .. a.y + b.y
      expected[key] = (expected[key] or 0) + a.c * b.c
    end
  end
  for x = -40, 40 do
    for y = 2, 18 do
      local c = rational(expected[x .. " " .. y] or 0)
      lu.assertTrue(constant(ring, whole, { x, y }) == c * "-2/7")
      lu.assertTrue(constant(ring, even, { x, y }) == c * (1 - y % 2))
    end
  end
  lu.assertNil(ring:dot({ left, left }, { ring:term(2), ring:term(-2) }, 3))
  lu.assertErrorMsgContains("too high", ring.term, ring, 1, 1, 100, 1, 100)
  lu.assertErrorMsgContains("not a constant", left.rational, left)
end

function suite.test_the_first_coefficients()
  for _, case in ipairs({
    { "solvable", 0, { "1", "0", "27/16", "0", "8553/512" }, { "0", "-1/2", "0", "-217/96", "0" } },
    { "solvable", 1, { "1", "-53/48", "4529/9216" }, { "0", "1/32", "2947/6144" } },
    { MEAN, 0, { "1", "0", "-1/2" }, { "0", "0", "0" } },
    { MEAN, 1, { "1", "-7/24", "-887/1152" }, { "0", "0", "0" } },
  }) do
    local a, b = derivation.coefficients(case[1], case[2], #case[3])
    lu.assertEquals({ texts(a), texts(b) }, { case[3], case[4] })
  end
end

-- Each count keeps other fields, rows of H and monomials, so a wrong bound on any of them shows here.
function suite.test_more_terms_change_no_earlier_one()
  local most = support.is_sanitized and 9 or 12
  for _, of in ipairs({ "solvable", MEAN }) do
    for f = 0, 1 do
      local all_a, all_b = derivation.coefficients(of, f, most)
      for count = 1, most - 1 do
        local a, b = derivation.coefficients(of, f, count)
        lu.assertEquals({ texts(a), texts(b) }, { texts(all_a, count), texts(all_b, count) })
      end
    end
  end
end

-- The formula in powers of 1/n, and that of the mean number without D_(-1), rest on these zeros.
function suite.test_the_coefficients_that_vanish()
  for _, of in ipairs({ "solvable", MEAN }) do
    for _, row in ipairs(roomgen.series { of = of, terms = 14 }) do
      local is_even = row.parity == "even"
      lu.assertEquals(row.a == rational(0), is_even and row.k % 2 == 1)
      lu.assertEquals(row.b == rational(0), of == MEAN or row.k == 0 or is_even and row.k % 2 == 0)
    end
  end
end

function suite.test_a_smaller_count_uses_a_larger()
  local a = values.coefficients(MEAN, 1, 15)
  lu.assertTrue(rawequal(values.coefficients(MEAN, 1, 3), a))
  lu.assertEquals(#values.terms(MEAN, 1001, 3, 64), 3)
  lu.assertEquals(values.seconds(MEAN, 1, 15), 0)
  lu.assertTrue(values.seconds(MEAN, 1, values.MAX_TERMS) > 0)
end

function suite.test_values_of_other_programs()
  -- Sixteen terms by a separate derivation.
  lu.assertEquals({ sum("solvable", 10000, 16):digits(19) }, { "2211902743210093237", 0 })
  lu.assertEquals({ sum("solvable", 10001, 16):digits(19) }, { "5711658347326159895", -40 })
  -- The truncated sweep, which shares no step with the series.
  lu.assertTrue(relative_error(sum("solvable", 1024, 16), 0.38276553110475) < 5e-12)
end

-- The end of the interval, which the series cannot see, is a few percent at these sizes.
function suite.test_values_beside_the_exact_ones()
  local exact = { solvable = {}, [MEAN] = {} }
  for _, row in ipairs(support.rows("docs/results/pn.tsv")) do
    exact.solvable[tonumber(row[1])] = rational(row[2])
  end
  for _, row in ipairs(support.rows("docs/results/ranks.tsv")) do
    exact[MEAN][tonumber(row[1])] = row[2] == MEAN and rational(row[3]) or exact[MEAN][tonumber(row[1])]
  end
  for of, of_n in pairs(exact) do
    for n = 29, 32 do
      lu.assertTrue(relative_error(sum(of, n, 8), of_n[n]) < n * math.exp(-math.sqrt(n)) / 2, of .. n)
    end
  end
end

function suite.test_the_constants_by_other_functions()
  local function real(x)
    return native.real(x, 1200)
  end
  local e, root_pi = real(1):exp(), native.pi(1200):sqrt()
  local A = real(2) ^ 0.25 * e * real(0.75):gamma() / root_pi
  local B = e * real(0.25):gamma() / (real(2) ^ 1.25 * root_pi)
  local rows = roomgen.series { terms = 2, parity = "even", digits = 300 }
  lu.assertEquals(rows[1].decimal:gsub("%.", ""), (A:digits(300)))
  lu.assertEquals(rows[2].decimal:gsub("%.", ""), ((-B):digits(300)))
  lu.assertTrue(relative_error(values.terms("solvable", 16, 1, 1000)[1], A / 2) < 2 ^ -1000)
  local n = 1000000000000000001
  local first = n * (-real(n - 1):sqrt() - 0.25):exp()
  lu.assertTrue(relative_error(values.terms(MEAN, n, 1, 1000)[1], first) < 2 ^ -1000)
end

function suite.test_each_term_has_its_bits()
  for _, n in ipairs({ 3, 10001, 1000000000000000000, 1000000000000000001, math.maxinteger }) do
    local fine = values.terms("solvable", n, 14, 600)
    for k, term in ipairs(values.terms("solvable", n, 14, 70)) do
      lu.assertTrue(relative_error(term, fine[k]) < 2 ^ -70)
    end
  end
end

function suite.test_rows_as_data()
  lu.assertEquals(
    support.lines(support.output("series --terms 3 --parity odd --digits 10 --format csv")),
    {
      "parity,k,a,b,decimal",
      "odd,0,1,0,1.551623145",
      "odd,1,-53/48,1/32,-1.657256777",
      "odd,2,4529/9216,2947/6144,1.621957172",
    }
  )
  local rows = support.json("series --terms 10 --digits 3")
  lu.assertEquals(#rows, 20)
  lu.assertEquals(rows[2], { parity = "even", k = 1, a = "0", b = "-1/2", decimal = "-2.34" })
  lu.assertEquals(list.pluck({ rows[7], rows[8], rows[11] }, "decimal"), { "764", "-4.00e3", "1.55" })
  lu.assertEquals(support.json("series --terms 2 --parity even --of " .. MEAN)[2].decimal, "0")
end

function suite.test_the_formulas()
  local text = support.output("series --terms 5 --digits 10")
  for _, part in ipairs({
    "The series is formal",
    "A n^(-1/4) (1 + 27/(16 n) + 8553/(512 n^2) + …)",
    "- B n^(-3/4) (1 + 217/(48 n) + …)",
    "≈ 2.234914123,",
    "≈ 2.337831069.",
    "p_n ~ n e^(-√N) N^(-1/4) Σ_k c_k ε^k",
  }) do
    lu.assertStrContains(text, part)
  end
  lu.assertNotStrContains(support.output("series --terms 1 --parity even"), "odd")
  lu.assertStrContains(support.output("series --terms 3 --of " .. MEAN), "√e (1 - 1/(2 n) + …)")
  for _, arguments in ipairs({ "--terms 14 --digits 200", "--terms 14 --digits 1 --of " .. MEAN }) do
    support.assert_latex(support.output("series --format latex " .. arguments))
  end
end

function suite.test_what_is_refused()
  support.refuses("series --terms 25", 3, "over the limit of 24")
  support.refuses("series --terms 24 --memory 20M", 3, "--memory")
  support.refuses("series --terms 0", 2, "--terms needs a whole number")
  support.refuses("series --parity both", 2, "--parity")
  support.refuses("series --of ranks", 2, "--of")
  for options, cause in pairs {
    ["{ terms = 2.5 }"] = "--terms needs",
    ["{ parity = 1 }"] = "even or odd",
    ["{ of = 'p' }"] = "solvable or",
    ["{ digits = 0 }"] = "--digits needs",
    ["{ term = 3 }"] = "did you mean terms?",
    ["{ partiy = 'odd' }"] = "did you mean parity?",
    ["12"] = "a table of options",
  } do
    support.refuses("run -", 2, cause, "require('roomgen').series(" .. options .. ")")
  end
  local script = "print(require('roomgen').prob(4, { terms = 'mine', of = {}, parity = 3, digit = 1 }))"
  lu.assertEquals(support.output("run -", script), "26/27\n")
  lu.assertEquals(support.roomgen("run -", "require('roomgen').series { terms = '2', of = false }").err, "")
end

return suite
