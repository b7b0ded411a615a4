-- roomgen series
local options = require "roomgen.cli.options"
local series = require "roomgen.solve.series"
local series_layout = require "roomgen.cli.series_layout"

local command_series = {
  summary = "The asymptotic series of p_n, with exact coefficients.",
  description = "Derives the expansion of p_n, or of the mean number of stable matchings, in powers of n^(-1/2). Even"
    .. " and odd n each have their own. The series is formal: no theorem bounds its error, and it diverges.",
  examples = {
    "series",
    "series --terms 12 --parity even --format latex",
    "series --of mean_stable_matchings --format csv",
  },
}

---@param command table
function command_series.configure(command)
  command:option("--terms", ("The terms k = 0 to K - 1 (default: %d)."):format(series.TERMS)):argname("K")
  command:option("--parity", "Of n (default: both)."):choices(series.PARITIES)
  command:option("--of", "What is expanded; solvable is p_n.", "solvable"):choices(series.SUBJECTS)
  options.add(command, "output memory", { "text", "json", "csv", "latex" })
end

---@param args table
function command_series.run(args)
  series_layout.show(series.rows(args), args.of, args)
end

return command_series
