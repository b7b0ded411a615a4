-- roomgen export
local attempts = require "roomgen.cli.export_attempts"
local c_name = require "roomgen.emit.c_name"
local files = require "roomgen.base.files"
local options = require "roomgen.cli.options"
local units = require "roomgen.base.units"

local export = {
  summary = "A standalone source that a referee can read and run.",
  description = "One C99 file that needs only GMP, or a PARI/GP script, which computes the fraction.",
  examples = {
    "export 2^2,4 -o check.c",
    "export --prob 8 --method complement --style textbook -o p8.c",
    "export --prob 16 --method forest --style textbook -o p16.c",
    "export 3,11 --method paths --style textbook -o check.c",
    "export 3,5 --style gp -o check.gp",
    "export 2,4 --name F -o F.c",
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
  command:option("--name", "Define int NAME(mpq_t) in place of main."):argname("NAME"):convert(c_name.check)
  command:option("-o --output", "The file to write (default: standard output)."):argname("FILE")
end

---@param args table
function export.run(args)
  files.save(args.output, attempts.source(args))
end

return export
