-- A progress bar on stderr, for work of over a second on a terminal.
local console = require "roomgen.base.console"
local native = require "roomgen.native"
local units = require "roomgen.base.units"

local progress = { INTERVAL = 0.2 }

local BAR_WIDTH, TITLE_WIDTH = 24, 28
local MINUTES_AWAY = 120

---@class Progress
---@field title string
---@field advice? string said once, if the end is minutes away
local Progress = {}
Progress.__index = Progress

---@param title string
---@param advice? string
---@return Progress
function progress.new(title, advice)
  local now = native.seconds()
  local fields = { title = title, advice = advice, started = now, next_update = now + 1 }
  return setmetatable(fields, Progress)
end

---@param done number from 0 to 1
function Progress:update(done)
  local now = native.seconds()
  if now < self.next_update then
    return
  end
  self.next_update = now + progress.INTERVAL
  local elapsed = now - self.started
  local left = done > 0 and elapsed * (1 - done) / done
  if self.advice and left and left > MINUTES_AWAY and (done > 0.02 or elapsed > 5) then
    console.remark("%s will take minutes or more; %s", self.title, self.advice)
    self.advice = nil
  end
  if native.is_terminal(2) then
    local filled = math.floor(math.min(done, 1) * BAR_WIDTH)
    console.status(
      ("%s [%s%s] %3.0f%%%s"):format(
        self.title:sub(1, (utf8.offset(self.title, TITLE_WIDTH + 1) or 0) - 1),
        ("#"):rep(filled),
        ("-"):rep(BAR_WIDTH - filled),
        100 * done,
        left and ", " .. units.duration(math.max(left, 1)) .. " left" or ""
      )
    )
  end
end

--- For a stream, whose end is not known.
---@param done integer
function Progress:count(done)
  local now = native.seconds()
  if now >= self.next_update and native.is_terminal(2) then
    self.next_update = now + progress.INTERVAL
    console.status(("%d %s in %s"):format(done, self.title, units.duration(now - self.started)))
  end
end

function Progress.__close()
  console.status(nil)
end

return progress
