-- Teaches `require` the built-in modules, then runs the command line.
local native = require "roomgen.native"

---@param name string
---@return function|string|nil loader
local function find_built_in(name)
  local module = name == "roomgen" and "init" or name:match("^roomgen%.(.+)$")
  local path = module and "gen/" .. module:gsub("%.", "/") .. ".lua"
  local compiled = path and native.embedded(path)
  return compiled and assert(load(compiled))
end

table.insert(package.searchers, 2, find_built_in)
-- First, so that a stray argparse.lua in the current folder is never taken for the library.
package.path = native.library_path .. ";" .. package.path

return require("roomgen.cli.main").main(...)
