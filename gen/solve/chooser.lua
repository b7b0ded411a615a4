-- Picks the method for a question: the one that the user names, or else the quickest that fits.
local budget = require "roomgen.run.budget"
local cycle_type = require "roomgen.model.cycle_type"
local errors = require "roomgen.base.errors"
local list = require "roomgen.base.list"
local methods = require "roomgen.methods.list"
local units = require "roomgen.base.units"

local chooser = {}

---@class Job
---@field question Question
---@field method Method
---@field plan Plan
---@field passed_over? string why a quicker method will not do

--- The methods that take any of these kinds of question; all of them by default.
---@param ... string
---@return Method[]
function chooser.methods(...)
  local kinds = { ... }
  return list.filter(methods, function(method)
    return not kinds[1] or list.find(kinds, function(kind)
      return method.kinds[kind]
    end)
  end)
end

---@param name? string
---@param ... string kinds
---@return Method?
function chooser.named(name, ...)
  local taking = chooser.methods(...)
  return name and list.find(taking, "name", name) or name and list.find(taking, "alias", name) or nil
end

--- The methods that could answer, the quickest first.
---@param asked Question
---@param settings Settings completed
---@return {method: Method, seconds: number}[]
local function offers(asked, settings)
  local found = {}
  for _, method in ipairs(chooser.methods(asked.kind)) do
    if not (method.refusal and method.refusal(asked, settings)) then
      local seconds = method.seconds(asked, settings)
      table.insert(found, 1 + #list.filter(found, function(offer)
        return offer.seconds <= seconds
      end), { method = method, seconds = seconds })
    end
  end
  return found
end

--- A script may use one table of options throughout, so but for p_n a method of other questions counts as none.
---@param asked Question
---@param settings Settings completed
---@return {method: Method, seconds: number}[]
local function candidates(asked, settings)
  if asked.n and not (asked.network or asked.graph) then
    cycle_type.check_size(asked.n)
  end
  local named = chooser.named(settings.method, asked.kind)
  local refusal = named and named.refusal and named.refusal(asked, settings)
    or not named and asked.kind == "prob" and settings.method and settings.method .. " is no method for p_n"
  if refusal then
    local other = offers(asked, list.with(settings, { method = false }))[1]
    errors.bad_input("%s%s", refusal, other and "; use --method " .. other.method.name or "")
  end
  return named and { { method = named, seconds = 0 } } or offers(asked, settings)
end

--- Plans each method that may yet be the quickest.
---@param asked Question
---@param settings Settings completed
---@param offered {method: Method, seconds: number}[]
---@return Job? best of those that fit
---@return {reason: string, job: Job?}[] refused
local function compare(asked, settings, offered)
  local best, least, refused = nil, nil, {}
  for _, offer in ipairs(offered) do
    if least and offer.seconds >= least then
      break
    end
    local plan, reason = errors.unless_over_limit(offer.method.plan, asked, settings, least)
    local job = plan and { question = asked, method = offer.method, plan = plan }
    reason = reason or plan.steps and select(2, errors.unless_over_limit(budget.check, plan, settings))
    if reason then
      refused[#refused + 1] = { reason = reason, job = job }
    elseif not least or (plan.seconds or offer.seconds) < least then
      best, least, job.passed_over = job, plan.seconds or offer.seconds, refused[1] and refused[1].reason
    end
  end
  return best, refused
end

--- What to tell a user whose plan by that method does not fit.
---@param asked Question
---@param settings Settings completed
---@param method Method
---@return string?
function chooser.advice(asked, settings, method)
  asked, settings = list.with(asked, { sum = false }), list.with(settings, { method = false, is_trial = true })
  local others = list.filter(asked.network and {} or offers(asked, settings), function(offer)
    return offer.method ~= method
  end)
  local job = compare(asked, settings, others)
  local bytes = job and units.bytes(budget.schedule(job.plan, settings, settings.threads).peak_bytes)
  return job and ("--method %s would fit, with %s"):format(job.method.name, bytes)
end

--- Raises its limits at once, before anything big is allocated. Of several plans, the leanest gives the reason.
---@param asked Question
---@param settings Settings completed
---@return Job
function chooser.choose(asked, settings)
  local offered = candidates(asked, settings)
  local best, refused = compare(asked, settings, offered)
  if best then
    return best
  end
  local reasons, least = {}, math.huge
  for _, each in ipairs(refused) do
    local bytes = each.job and budget.schedule(each.job.plan, settings, 1).peak_bytes
    if not bytes or not reasons[1] or bytes < least then
      reasons[bytes and 1 or #reasons + 1], least = each.reason, bytes or least
    end
  end
  local advice = settings.method and chooser.advice(asked, settings, offered[1].method)
  return errors.over_limit("%s%s", table.concat(reasons, "; and "), advice and "; " .. advice or "")
end

--- For a dry run, whose plan need not fit. An integral or a graph is eliminated unless a method is named.
---@param asked Question
---@param settings Settings completed
---@return Job
function chooser.describe(asked, settings)
  local default = not chooser.named(settings.method, asked.kind) and chooser.named("elimination", asked.kind)
  local offered = default and { { method = default } } or candidates(asked, settings)
  if not offered[2] then
    return { question = asked, method = offered[1].method, plan = offered[1].method.plan(asked, settings) }
  end
  local best, refused = compare(asked, settings, offered)
  return best or refused[1].job or errors.over_limit("%s", refused[1].reason)
end

--- The graph that a question's orders are of.
---@param asked Question an integral or p(G)
---@param settings Settings completed
---@return Graph
function chooser.graph(asked, settings)
  return asked.network and chooser.methods("graph")[1].graph(asked, settings)
    or asked.graph
    or require("roomgen.model.integrand").of_type(asked.type)
end

--- The method that made a plan.
---@param plan Plan
---@return Method
function chooser.method_of(plan)
  return chooser.named(plan.method or "elimination") --[[@as Method]]
end

return chooser
