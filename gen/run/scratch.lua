-- The folder in which messages wait that do not fit the memory.
local console = require "roomgen.base.console"
local errors = require "roomgen.base.errors"
local escape = require "roomgen.base.escape"
local files = require "roomgen.base.files"
local native = require "roomgen.native"
local units = require "roomgen.base.units"

local scratch = {}

local warned = {}

--- Refuses a folder with less room. One that is yet to be made has the room of the folder above.
---@param folder string
---@param bytes number
---@param title string
function scratch.check(folder, bytes, title)
  local path = folder
  local room, detail, is_missing = native.folder_room(path)
  while is_missing and path ~= "." do
    path = path:match("^(.*/)[^/]+/*$") or "."
    room, detail, is_missing = native.folder_room(path)
  end
  if not room then
    errors.bad_input("cannot use %s as the scratch folder: %s", escape.quoted(folder), detail)
  elseif detail and not warned[folder] then
    warned[folder] = true
    console.remark(
      "warning: the scratch folder %s lives in memory, so it saves none; use a disk",
      escape.quoted(folder)
    )
  end
  if bytes > room then
    errors.over_limit(
      "%s needs %s of scratch, and the folder %s has room for %s",
      title,
      units.bytes(bytes),
      escape.quoted(folder),
      units.bytes(room)
    )
  end
end

--- Reserves the room if the file system can, so that another run in the same folder cannot take it.
---@param folder string
---@param bytes number
---@return userdata file to be closed
function scratch.open(folder, bytes)
  files.make_folder(folder)
  local file, reason, lacks_room = native.open_scratch(folder, bytes)
  local raise = lacks_room and errors.over_limit or errors.failed
  return file or raise("cannot have %s of scratch in %s: %s", units.bytes(bytes), escape.quoted(folder), reason)
end

return scratch
