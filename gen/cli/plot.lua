-- Draws SVG through gnuplot.
local errors = require "roomgen.base.errors"
local escape = require "roomgen.base.escape"
local list = require "roomgen.base.list"
local native = require "roomgen.native"
local template = require "roomgen.emit.template"

local plot = {}

---@param script string
---@return string svg
function plot.render(script)
  local status, svg, complaint =
    native.run_program({ "gnuplot", "--default-settings" }, "set encoding utf8\n" .. script)
  if not status then
    errors.failed("plots need gnuplot (the Debian package gnuplot-nox): %s", svg)
  elseif status ~= 0 then
    errors.failed("gnuplot failed: %s", complaint)
  end
  return svg
end

--- gnuplot leaves some markup characters of its labels unescaped.
---@param label string
---@return string
local function label_of(label)
  return escape.gnuplot((label:gsub("[<>&]", { ["<"] = "‹", [">"] = "›", ["&"] = "＆" })))
end

---@param row Row
---@return string
local function largest_message(row)
  local largest = row.values
  for _, step in ipairs(row.steps) do
    largest = math.max(largest, step.out and step.out.values or 0, step.scratch and step.scratch.values or 0)
  end
  return ("%g"):format(math.min(math.max(largest, 1), 1e300))
end

--- Message size against step. Orders that would hide each other share one curve.
---@param entries {name: string, plan: Plan}[]
---@return string svg
function plot.orders(entries)
  local distinct, names, steps = {}, {}, #entries[1].plan.rows
  for _, entry in ipairs(entries) do
    local sizes = table.concat(list.map(entry.plan.rows, largest_message), "\n")
    distinct[#distinct + 1] = not names[sizes] and sizes or nil
    names[sizes] = list.join(names[sizes] or {}, { entry.name })
  end
  local blocks, curves = {}, {}
  for index, sizes in ipairs(distinct) do
    local look = ("linewidth 2 dashtype %d pointtype %d"):format((index - 1) // 8 + 1, 4 + index % 10)
    local title = label_of(table.concat(names[sizes], ", "))
    blocks[index] = ("$order%d << END\n%s\nEND"):format(index, sizes)
    curves[index] = ("$order%d using ($0 + 1):1 with linespoints %s title %s"):format(index, look, title)
  end
  return plot.render(template.fill("plots/orders.gnuplot.in", {
    title = label_of("Orders for " .. entries[1].plan.title:gsub("^(" .. ("[%w%p ]"):rep(60) .. ").+", "%1...")),
    steps = steps,
    height = 460 + 22 * #distinct,
    tick = steps // 20 + 1,
    data = table.concat(blocks, "\n"),
    curves = table.concat(curves, ", "),
  }))
end

---@param stats Stats
---@param law Statistic
---@return string svg
function plot.distribution(stats, law)
  local lowest = 0.5
  local lines = list.map(stats[law.name], function(outcome)
    local probability, lengths = outcome.value:tonumber(), outcome.lengths
    lowest = math.min(lowest, probability)
    local label = outcome.count or outcome.rank or #lengths > 0 and table.concat(lengths, "+") or "none"
    return ("%s %g"):format(label, probability)
  end)
  return plot.render(template.fill("plots/distribution.gnuplot.in", {
    title = label_of(("%s, n = %d"):format(law.plot.title, stats.n)),
    outcome = label_of(law.plot.axis),
    width = math.max(640, 24 * #lines + 120),
    is_logarithmic = law.plot.is_logarithmic and 1 or 0,
    lowest = ("%g"):format(lowest / 5),
    last = #lines - 1,
    data = table.concat(lines, "\n"),
  }))
end

--- Round numbers for a logarithmic axis, where gnuplot by itself would label only powers of ten.
---@param low number log10 of an end
---@param high number
---@param form string for a tick's text and its log10
---@return string
local function ticks_between(low, high, form)
  local decades, ticks = high - low, {}
  local step = math.floor(decades / 10) + 1
  for exponent = math.ceil(high), math.floor(low), -step do
    for _, digit in ipairs(decades <= 1 and list.range(1, 9) or decades <= 3 and { 1, 2, 5 } or { 1 }) do
      local text = math.abs(exponent) <= 4 and ("%g"):format(digit * 10 ^ exponent) or ("%de%d"):format(digit, exponent)
      ticks[#ticks + 1] = form:format(text, exponent + math.log(digit, 10))
    end
  end
  return table.concat(ticks, ", ")
end

--- p(G) against size, on a log scale.
---@param name string of the family
---@param points {size: integer, value: Rational}[]
---@return string svg
function plot.decay(name, points)
  local lowest = 0.9
  local lines = list.map(points, function(point)
    local value = math.max(point.value:tonumber(), 1e-300)
    lowest = math.min(lowest, value)
    return ("%d %.12g"):format(point.size, value)
  end)
  return plot.render(template.fill("plots/decay.gnuplot.in", {
    title = label_of("p(G) for " .. escape.brief(name, 60)),
    ticks = ticks_between(math.log(lowest, 10), 0, "%s"),
    lowest = ("%g"):format(0.9 * lowest),
    first = points[1].size,
    last = points[#points].size,
    step = #points <= 12 and 1 or "autofreq",
    data = table.concat(lines, "\n"),
  }))
end

--- log10 of a value that may lie below the range of a double; nil for 0.
---@param value Rational|Approximation
---@return number?
local function logarithm_of(value)
  local mantissa, exponent = (type(value) == "table" and value.decimal or ""):match("^([^e]+)e?(.*)$")
  local real = native.real(tonumber(mantissa) or value, 64)
  return real > 0 and real:log10():tonumber() + (tonumber(exponent) or 0) or nil
end

--- p_n against n, both on a log scale, with a curve for each parity and edge probability.
---@param points {question: Question, value: Rational|Approximation}[]
---@return string svg
function plot.probabilities(points)
  local names, lines, lowest, sorted = {}, {}, 0, list.join(points)
  table.sort(sorted, function(a, b)
    return a.question.n < b.question.n
  end)
  for _, point in ipairs(sorted) do
    local asked, logarithm = point.question, logarithm_of(point.value)
    local name = (asked.n % 2 == 0 and "even n" or "odd n")
      .. (asked.edge_probability and ", P = " .. asked.edge_probability or "")
    if logarithm then
      names[#names + 1], lines[name] = not lines[name] and name or nil, lines[name] or {}
      table.insert(lines[name], ("%d %.15g"):format(asked.n, logarithm))
      lowest = math.min(lowest, logarithm)
    end
  end
  local blocks, curves = {}, {}
  for index, name in ipairs(names) do
    blocks[index] = ("$curve%d << END\n%s\nEND"):format(index, table.concat(lines[name], "\n"))
    local title = label_of(escape.brief(name, 40))
    curves[index] = ("$curve%d using 1:2 with linespoints pointtype 7 pointsize 0.5 title %s"):format(index, title)
  end
  local first, last = sorted[1].question.n, sorted[#sorted].question.n
  return plot.render(template.fill("plots/probabilities.gnuplot.in", {
    first = ("%g"):format(first / 1.1),
    last = ("%g"):format(last * 1.1),
    lowest = ("%.15g"):format(1.05 * lowest - 0.01),
    sizes = ticks_between(math.log(first / 1.1, 10), math.log(last * 1.1, 10), "%s"),
    values = ticks_between(1.05 * lowest - 0.01, 0, "'%s' %.15g"),
    data = table.concat(blocks, "\n"),
    curves = table.concat(curves, ", "),
  }))
end

return plot
