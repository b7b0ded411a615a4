-- p(G) from a list of its permutations. See docs/graphs.md.
local errors = require "roomgen.base.errors"
local escape = require "roomgen.base.escape"

local SECONDS_A_VERTEX = 5e-5
-- Up to here it needs no comparison: in a stream, small graphs share most of their integrals.
local ALWAYS_LISTED_VERTICES = 200

---@param settings Settings
---@return Lister
local function lister_of(settings)
  settings.memo.lister = settings.memo.lister or require("roomgen.methods.listing.lister").new(settings)
  return settings.memo.lister
end

---@type Method[]
return {
  {
    name = "permutations",
    summary = "a list of them",
    kinds = { graph = true },
    refusal = function(asked, settings)
      local flag = settings.order and "--order" or settings.method and settings.checkpoint and "--checkpoint"
      return flag and flag .. " needs the method frontier, not permutations"
        or not asked.breadth_first and "the permutations have no one plan"
    end,
    seconds = function(asked, settings)
      local few = ALWAYS_LISTED_VERTICES // asked.n
      return settings.checkpoint and math.huge -- it stores nothing, so it is the last resort
        or lister_of(settings):count(asked.breadth_first, few) and 0
        or SECONDS_A_VERTEX * asked.n * (few + 1)
    end,
    plan = function(asked, settings, rival)
      local most = rival and rival / SECONDS_A_VERTEX // asked.n
      local count, reason = lister_of(settings):count(asked.breadth_first, most)
      if not count then
        errors.over_limit("%s %s", settings.method and escape.brief(settings.memo.name) or "it", reason)
      end
      return { network = asked.breadth_first, count = count, seconds = 0 }
    end,
    run = function(plan, settings)
      return { lister_of(settings):probability(plan.network, plan.count, settings.memo.name) }
    end,
  },
}
