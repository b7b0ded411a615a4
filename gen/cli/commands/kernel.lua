-- roomgen kernel
local errors = require "roomgen.base.errors"
local files = require "roomgen.base.files"
local list = require "roomgen.base.list"
local options = require "roomgen.cli.options"
local progress = require "roomgen.base.progress"
local roomgen = require "roomgen"

local kernel = {
  summary = "The C that libtcc gets.",
  description = "The very C that libtcc compiles. For a file that builds by itself, see `roomgen export`.",
  examples = { "kernel 2^2,4", "kernel 3,5 --method paths", "kernel --prob 8", "kernel --all 8 -o kernels" },
}

---@param command table
function kernel.configure(command)
  options.subject(command, true)
  command
    :option("--all", "In place of a type: one file for each type of N people that the method takes.")
    :argname("N")
    :convert(options.people)
  options.order(command)
  command:option("-o --output", "The file to write; with --all, the folder."):argname("PATH")
end

---@param args table
local function write_all(args)
  if args.type[1] or args.prob or args.graph or args.family then
    errors.bad_input("--all takes the place of a type, of --prob and of a graph")
  elseif not args.output then
    errors.bad_input("--all needs a folder to write to: -o DIR")
  end
  options.refuse_without_prob(args)
  local by_paths = args.method == "paths"
  local longest = by_paths and args.all % 2 == 0 and { 1, args.all - 1 } or { args.all }
  roomgen.emit(roomgen.plan(longest, args)) -- refuses a size or an order before anything is written
  files.make_folder(args.output)
  local types = list.filter(roomgen.types(args.all), function(type)
    return not (by_paths and type:long_even_cycle())
  end)
  local bar <close> = progress.new("writing the kernels")
  for index, type in ipairs(types) do
    bar:update(index / #types)
    local name = table.concat(type.lengths, "_")
    files.save(
      ("%s/kernel_%s.c"):format(args.output, name),
      roomgen.emit(roomgen.plan(type, options.without_budget(args)))
    )
  end
end

---@param args table
function kernel.run(args)
  if args.all then
    return write_all(args)
  end
  files.save(args.output, roomgen.emit(options.plan_of(options.without_budget(args))))
end

return kernel
