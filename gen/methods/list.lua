-- Every method. Each folder's methods.lua gives a list of them, and no other file of it is named from outside.
local list = require "roomgen.base.list"

---@alias Value Rational|Ball what a run gives

---@class Method
---@field name string for --method
---@field alias? string another name, for the same questions
---@field summary string for the help
---@field kinds table<string, boolean|"approximate"> of the questions that it takes; the latter, only with digits
---@field refusal? fun(asked: Question, settings: Settings): string|false|nil why it cannot answer this one
---@field seconds fun(asked: Question, settings: Settings): number roughly, and no more than its plan would say
---@field plan fun(asked: Question, settings: Settings, rival: number?): Plan may give up beyond the rival's seconds
---@field graph? fun(asked: Question, settings: Settings): Graph that its orders are of, for p(G)
---@field run? fun(plan: table, settings: Settings): Value[] if the plan is more than one exact kernel
---@field describe? fun(asked: Question, settings: Settings): Plan one kernel of such a plan, for the dry runs
---@field exports? string the module that describes its plans and writes their plain styles

---@type Method[]
return list.join(
  (require "roomgen.methods.paths.methods"),
  (require "roomgen.methods.elimination.methods"),
  (require "roomgen.methods.frontier.methods"),
  (require "roomgen.methods.listing.methods"),
  (require "roomgen.methods.truncated.methods"),
  (require "roomgen.methods.series.methods")
)
