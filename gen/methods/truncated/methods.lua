-- The truncated sweep. See docs/truncated.md.
local errors = require "roomgen.base.errors"
local list = require "roomgen.base.list"
local question = require "roomgen.model.question"

--- Only approximate questions should pay for loading the method.
---@param name string
---@return table
local function part(name)
  return (require("roomgen.methods.truncated." .. name))
end

--- Without the options that are for residues.
---@param settings Settings completed
---@return Settings
local function floating(settings)
  return list.with(settings, { arith = "modular", isa = settings.floating_isa, scratch = false, ranks = 1 })
end

---@param asked Question
local function check_size(asked)
  if asked.n > part("forecast").MAX_PEOPLE then
    local message = "%s people are over the truncated sweep's limit of %d"
    errors.over_limit(message, asked.n, part("forecast").MAX_PEOPLE)
  end
end

--- A script that asks again, with a wider margin, goes on from the cut-off that it has reached.
---@param asked Question
---@param settings Settings completed
---@return Refinement
local function refinement_of(asked, settings)
  local memo, title = settings.memo or {}, question.title(asked)
  memo[title] = memo[title] or part("refinement").new(asked, title)
  return memo[title]
end

---@type Method[]
return {
  {
    name = "truncated",
    summary = "the truncated sweep, with --approximate",
    kinds = { prob = "approximate", integral = "approximate", stats = "approximate", total = "approximate" },
    refusal = function(asked, settings)
  local flag = asked.odd_cycles and "--odd-cycles" or settings.order and "--order" or settings.minimize and "--minimize"
  return flag and flag .. " cannot go with the method truncated"
    or asked.graph and not asked.type and "--method truncated needs a cycle type, in which everybody ranks everybody"
    or asked.sum and "its terms are not asked for"
    end,
    seconds = function(asked, settings)
      return asked.n > part("forecast").MAX_PEOPLE and math.huge
        or part("forecast").seconds(refinement_of(asked, settings).passes, asked.digits, floating(settings))
    end,
    plan = function(asked, settings)
      check_size(asked)
      local found = refinement_of(asked, settings)
      part("forecast").check(found.passes, found.title, asked.digits, floating(settings))
      return { title = found.title, refinement = found, margin = asked.margin or 1 }
    end,
    run = function(plan, settings)
      return part("refinement").run(plan.refinement, plan.margin, floating(settings))
    end,
    describe = function(asked, settings)
      check_size(asked)
      return part("single").plan(asked, floating(settings))
    end,
    exports = "roomgen.methods.truncated.exports",
  },
}
