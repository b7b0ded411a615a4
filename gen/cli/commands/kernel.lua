-- roomgen kernel
local chooser = require "roomgen.solve.chooser"
local errors = require "roomgen.base.errors"
local files = require "roomgen.base.files"
local list = require "roomgen.base.list"
local options = require "roomgen.cli.options"
local progress = require "roomgen.base.progress"
local question = require "roomgen.model.question"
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
    :target("people")
    :argname("N")
    :convert(options.people)
  options.add(command, "order search")
  command:option("-o --output", "The file to write; with --all, the folder."):argname("PATH")
end

---@param args table
local function write_all(args)
  if args.type[1] or args.prob or args.graph or args.family then
    errors.bad_input("--all takes the place of a type, of --prob and of a graph")
  elseif not args.output then
    errors.bad_input("--all needs a folder to write to: -o DIR")
  end
  local method = chooser.named(args.method, "integral") or {}
  ---@param type CycleType
  ---@return Question?
  local function taken(type)
    local asked = options.suited(question.about(type), args)
    return not (method.refusal and method.refusal(asked, {})) and asked or nil
  end
  local longest = taken(roomgen.cycle_type { args.people }) or taken(roomgen.cycle_type { 1, args.people - 1 })
  roomgen.emit(options.plan_without_budget(args, longest)) -- refuses a size or an order before anything is written
  files.make_folder(args.output)
  local types = list.filter(roomgen.types(args.people), taken)
  local bar <close> = progress.new("writing the kernels")
  for index, type in ipairs(types) do
    bar:update(index / #types)
    local path = ("%s/kernel_%s.c"):format(args.output, table.concat(type.lengths, "_"))
    files.save(path, roomgen.emit(options.plan_without_budget(args, taken(type))))
  end
end

---@param args table
function kernel.run(args)
  if args.people then
    return write_all(args)
  end
  files.save(args.output, roomgen.emit(options.plan_without_budget(args)))
end

return kernel
