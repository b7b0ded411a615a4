-- Holds the stated errors of approximate values against what is known better. The benchmark takes all of these
-- subjects, and a test a seeded few.
local answers = require "roomgen.solve.answers"
local approximation = require "roomgen.base.approximation"
local ball = require "roomgen.base.ball"
local list = require "roomgen.base.list"
local native = require "roomgen.native"
local roomgen = require "roomgen"
local settings = require "roomgen.run.settings"
local statistics = require "roomgen.solve.statistics"

local calibration = {}

local rational = roomgen.rational

--- Decimal text as a real, even below the range of a double.
function calibration.real(text)
  local whole, decimals, exponent = text:match("^(%d+)%.?(%d*)e?(%-?%d*)$")
  return native.real(rational(whole .. decimals), ball.BITS)
    * native.real(10, ball.BITS) ^ ((tonumber(exponent) or 0) - #decimals)
end

--- With the empty fields.
local function rows_of(name)
  local rows = {}
  for line in io.lines("docs/results/" .. name) do
    rows[#rows + 1] = line:find("^%d") and { line:match("^([^\t]*)\t([^\t]*)\t([^\t]*)\t?([^\t]*)") } or nil
  end
  return rows
end

--- A subject has a question, and gives the values that its answers are held against: one, or those of a law.
local function exactly(asked, values)
  return { question = asked, known = function()
    return list.map(type(values) == "function" and values() or values, function(value)
      return ball.new(rational(value), 0)
    end)
  end }
end

local function about_type(text)
  local type = roomgen.cycle_type(text)
  return { kind = "integral", n = type.n, type = type }
end

local function about_random_graph(n, probability)
  return { kind = "prob", n = tonumber(n), edge_probability = settings.CHECKS.edge_probability(probability) }
end

local function random_type(draw, n)
  local lengths = { 2 * math.floor(2 + draw() * (n // 2 - 1)) }
  while list.sum(lengths) < n do
    local left = n - list.sum(lengths)
    lengths[#lengths + 1] = math.min(2 + math.floor(draw() * left), left)
  end
  return table.concat(lengths, ",")
end

local function by_method(asked, method, changes)
  return answers.values(list.with(asked, changes), settings.complete { method = method })
end

--- Where nothing is exact: three more digits, with another centring or along another contour.
local function by_another_run(asked, index)
  return { question = asked, known = function(digits)
    local variation = index % 2 == 0 and "centring" or "contour"
    return by_method(asked, "truncated", { digits = digits + 3, variation = variation })
  end }
end

local function about_statistic(n, name)
  return name == "solvable" and { kind = "prob", n = n } or { kind = "stats", n = n, statistic = name }
end

--- Each gives its subjects, from a source of random numbers.
calibration.GROUPS = {}

calibration.GROUPS.pn = function()
  return list.map(rows_of("pn.tsv"), function(row)
    return exactly({ kind = "prob", n = tonumber(row[1]) }, { row[2] })
  end)
end

calibration.GROUPS.integrals = function()
  return list.map(rows_of("integrals.tsv"), function(row)
    return exactly(about_type(row[2]), { row[3] })
  end)
end

calibration.GROUPS.statistics = function()
  local subjects, values = {}, {}
  for _, row in ipairs(list.join(rows_of("odd-cycles.tsv"), rows_of("ranks.tsv"))) do
    local key = row[1] .. row[2]
    if statistics.named(row[2]).approximate == "run" and not values[key] then
      values[key] = {}
      subjects[#subjects + 1] = exactly(about_statistic(tonumber(row[1]), row[2]), values[key])
    end
    table.insert(values[key] or {}, row[4])
  end
  for n = 2, 16 do
    for _, name in ipairs { "fixed_point", "mean_long_odd_cycles", "mean_stable_permutations" } do
      subjects[#subjects + 1] = exactly(about_statistic(n, name), function()
        return { roomgen.stats(n, { only = name })[name] }
      end)
    end
  end
  return subjects
end

calibration.GROUPS["random-graphs"] = function(draw)
  local subjects = list.map(rows_of("random-graphs.tsv"), function(row)
    return exactly(about_random_graph(row[1], row[2]), { row[3] })
  end)
  for _, probability in ipairs { "1/1000", "1/200", "1/50", "1/7", "2/3", "9/10", "99/100" } do
    for _, n in ipairs { 2 + math.floor(6 * draw()), 8 + math.floor(6 * draw()), 14 + math.floor(6 * draw()) } do
      subjects[#subjects + 1] = exactly(about_random_graph(n, probability), function()
        return { roomgen.prob(n, { edge_probability = probability }) }
      end)
    end
  end
  return subjects
end

calibration.GROUPS["even-cycles"] = function(draw)
  return list.map(list.range(1, 60), function(index)
    local type = random_type(draw, 4 + index % 17)
    return exactly(about_type(type), function()
      return { roomgen.integral(type) }
    end)
  end)
end

calibration.GROUPS.beyond = function(draw)
  local subjects, runs = {}, list.filter(statistics.ALL, function(field)
    return field.approximate == "run"
  end)
  for index = 1, 90 do
    local n = math.floor(60 * 40 ^ draw())
    local probability = ({ "1/1000", "1/100", "1/10", "1/2", "99/100" })[index // 3 % 5 + 1]
    local asked = index % 3 == 0 and about_type(random_type(draw, n))
      or index % 3 == 1 and about_statistic(n, runs[index // 3 % #runs + 1].name)
      or about_random_graph(n, probability)
    subjects[index] = by_another_run(asked, index)
  end
  return subjects
end

calibration.GROUPS.series = function()
  local subjects = {}
  for _, even in ipairs { 100, 140, 200, 300, 500, 700, 1000, 1500, 2000, 3000, 5000, 10000, 20000 } do
    for index = 0, 3 do
      local asked = about_statistic(even + index % 2, index < 2 and "solvable" or "mean_stable_matchings")
      local seen = math.floor((math.sqrt(even) - math.log(even)) / math.log(10)) -- digits, before the end shows
      local most = math.min(seen - 1, even < 10000 and 13 or 11)
      subjects[#subjects + 1] =
        list.with(by_another_run(asked, index), { method = "series", digits = list.range(1, most) })
    end
  end
  return subjects
end

--- For each value at each number of digits, the true error over the stated one: as printed, and before rounding.
function calibration.ratios(subject, all_digits)
  all_digits = subject.digits or all_digits
  local known, ratios = subject.known(all_digits[#all_digits]), {}
  for _, digits in ipairs(all_digits) do
    for index, value in ipairs(by_method(subject.question, subject.method or "truncated", { digits = digits })) do
      local shown, better = approximation.of(value, digits), known[index] or ball.new(0, 0)
      local function ratio(found, stated)
        local gap = (found - better.value):abs() - better.error
        return gap > 0 and (gap / stated):tonumber() or 0
      end
      ratios[#ratios + 1] = {
        digits = digits,
        printed = ratio(calibration.real(shown.decimal), calibration.real(shown.error)),
        unrounded = ratio(value.value, value.error),
      }
    end
  end
  return ratios
end

return calibration
