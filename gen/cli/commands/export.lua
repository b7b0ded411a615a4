-- roomgen export
local files = require "roomgen.base.files"
local options = require "roomgen.cli.options"
local roomgen = require "roomgen"
local units = require "roomgen.base.units"

local export = {
  summary = "A standalone source that a referee can read and run.",
  description = "One C99 file that needs only GMP, or a PARI/GP script, which computes the fraction.",
  examples = {
    "export 2^2,4 -o check.c",
    "export --prob 16 --method forest --style textbook -o p16.c",
    "export 3,11 --method paths --style textbook -o check.c",
    "export 3,5 --style gp -o check.gp",
  },
}

---@param command table
function export.configure(command)
  options.subject(command, true)
  options.add(command, "order search")
  command
    :option("--style", "The kernel with its GMP runtime, the plain formula in C, or the same for PARI/GP.")
    :choices({ "kernel", "textbook", "gp" })
    :default("kernel")
  command
    :option("--memory", "What a textbook source may need (default: 2G).")
    :argname("SIZE")
    :target("source_memory")
    :convert(units.parse_bytes)
  command:option("-o --output", "The file to write (default: standard output)."):argname("FILE")
end

---@param args table
function export.run(args)
  if args.prob and args.style ~= "kernel" and not args.edge_probability and not args.odd_cycles then
    args.method = args.method or "sweep" -- whose plain styles are the published formula
  end
  files.save(args.output, roomgen.export(options.plan_without_budget(args), args.style, args.source_memory))
end

return export
