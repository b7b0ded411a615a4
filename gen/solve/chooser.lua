-- Picks the method for a question: the one that the user names, or else the quickest that fits.
local budget = require "roomgen.run.budget"
local cycle_type = require "roomgen.model.cycle_type"
local errors = require "roomgen.base.errors"
local list = require "roomgen.base.list"
local methods = require "roomgen.methods.list"
local native = require "roomgen.native"
local question = require "roomgen.model.question"
local units = require "roomgen.base.units"

local chooser = {}

---@class Job
---@field question Question
---@field method Method
---@field plan Plan
---@field seconds? number roughly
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

---@param method Method
---@param asked Question
---@return boolean
local function is_approximate(method, asked)
  return method.kinds[asked.kind] == "approximate"
end

---@param kind string
---@return Method[]
function chooser.approximate_methods(kind)
  return list.filter(methods, function(method)
    return method.kinds[kind] == "approximate"
  end)
end

--- The most people for an exact method. A type with two fixed points needs no run.
---@param asked Question
---@param settings Settings completed
---@return number
local function exact_limit(asked, settings)
  local needs_no_run = settings.is_dry or asked.type and (asked.type.counts[1] or 0) > 1
  return (asked.network or asked.graph) and math.huge or needs_no_run and cycle_type.MAX_PEOPLE or native.max_nodes
end

--- The methods that could answer, the quickest first.
---@param asked Question
---@param settings Settings completed
---@return {method: Method, seconds: number}[]
local function offers(asked, settings)
  local found = {}
  for _, method in ipairs(chooser.methods(asked.kind)) do
    local may_answer = (asked.n or 0) <= exact_limit(asked, settings)
    if is_approximate(method, asked) then
      may_answer = asked.digits ~= nil
    end
    if may_answer and not (method.refusal and method.refusal(asked, settings)) then
      local seconds = method.seconds(asked, settings)
      table.insert(found, 1 + #list.filter(found, function(offer)
        return offer.seconds <= seconds
      end), { method = method, seconds = seconds })
    end
  end
  return found
end

--- Plans each method that may yet be the quickest.
---@param asked Question
---@param settings Settings completed
---@param offered {method: Method, seconds: number}[]
---@return Job? best of those that fit
---@return {reason: string, job: Job?, digits: integer?}[] refused
local function compare(asked, settings, offered)
  local best, least, refused = nil, nil, {}
  for _, offer in ipairs(offered) do
    if least and offer.seconds >= least then
      break
    end
    local plan, reason, digits = errors.unless_over_limit(offer.method.plan, asked, settings, least)
    local job = plan
      and { question = asked, method = offer.method, plan = plan, seconds = plan.seconds or offer.seconds }
    reason = reason or plan.steps and select(2, errors.unless_over_limit(budget.check, plan, settings))
    if reason then
      refused[#refused + 1] = { reason = reason, job = job, digits = digits }
    elseif not least or job.seconds < least then
      best, least, job.passed_over = job, job.seconds, refused[1] and refused[1].reason
    end
  end
  return best, refused
end

-- What has to go before --approximate gets past a refusal.
local EXACT_FLAGS = { "method", "order", "minimize", "checkpoint", "shard" }

--- The words that name --approximate, if it would answer all these questions.
---@param questions Question[] that are refused for their size
---@param settings Settings completed
---@return string?
function chooser.approximate_advice(questions, settings)
  local changes, dropped = { memo = false }, { settings.format == "fraction" and "--format fraction" or nil }
  for _, name in ipairs(EXACT_FLAGS) do
    changes[name], dropped[#dropped + 1] = false, settings[name] and "--" .. name or nil
  end
  local digits = math.type(settings.digits) == "integer" and settings.digits or question.APPROXIMATE_DIGITS
  local possible = digits
  for _, asked in ipairs(questions) do
    if (asked.network or asked.graph) and not asked.type or asked.n > cycle_type.MAX_APPROXIMATED then
      return nil
    end
    asked = list.with(asked, { sum = false, digits = digits })
    local offered = list.filter(offers(asked, list.with(settings, changes)), function(offer)
      return is_approximate(offer.method, asked)
    end)
    local job, refused = compare(asked, list.with(settings, changes), offered)
    possible = math.min(possible, job and digits or math.max(0, table.unpack(list.map(refused, function(each)
      return each.digits or 0
    end))))
  end
  local flags = "--approximate" .. (possible < digits and " --digits " .. possible or "")
  local without = dropped[1] and (", without %s,"):format(table.concat(dropped, " and ")) or ""
  return possible > 0 and ("%s%s gives %d digits, with their error"):format(flags, without, possible) or nil
end

--- The end of a refusal for size.
---@param asked Question
---@param settings Settings completed
---@return string
local function pointer_to_approximate(asked, settings)
  local may_help = not settings.has_own_advice and (asked.kind == "prob" or asked.kind == "integral")
  local advice = may_help and chooser.approximate_advice({ asked }, settings)
  return advice and "; " .. advice or ""
end

--- Refuses an approximate method that is named without the flag.
---@param method Method
---@param is_allowed any
function chooser.check_allowed(method, is_allowed)
  if not is_allowed then
    errors.bad_input("--method %s gives no fraction, so it needs --approximate", method.name)
  end
end

--- A script may use one table of options throughout, so but for p_n a method of other questions counts as none.
---@param asked Question
---@param settings Settings completed
---@return {method: Method, seconds: number}[]
local function candidates(asked, settings)
  local n, limit = asked.n or 1, exact_limit(asked, settings)
  if limit < math.huge then
    cycle_type.check_size(n, asked.digits and cycle_type.MAX_APPROXIMATED or math.huge)
  end
  local named = chooser.named(settings.method, asked.kind)
  local refusal = named and named.refusal and named.refusal(asked, settings)
    or not named and asked.kind == "prob" and settings.method and settings.method .. " is no method for p_n"
  if named and is_approximate(named, asked) then
    chooser.check_allowed(named, asked.digits)
  end
  if refusal then
    local other = offers(asked, list.with(settings, { method = false }))[1]
    errors.bad_input("%s%s", refusal, other and "; use --method " .. other.method.name or "")
  end
  local offered = named and { { method = named, seconds = 0 } } or offers(asked, settings)
  if n > limit and not (offered[1] and is_approximate(offered[1].method, asked)) then
    cycle_type.check_size(n, limit, " for exact values" .. pointer_to_approximate(asked, settings))
  end
  return offered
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
  local bytes = job and job.plan.steps and units.bytes(budget.schedule(job.plan, settings, settings.threads).peak_bytes)
  return job and ("--method %s would fit%s"):format(job.method.name, bytes and ", with " .. bytes or "")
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
  local reasons, least, nearest = {}, math.huge, nil
  for _, each in ipairs(refused) do
    local bytes = each.job and budget.schedule(each.job.plan, settings, 1).peak_bytes
    nearest = each.digits and each.digits > (nearest and nearest.digits or -1) and each or nearest
    if not bytes or not reasons[1] or bytes < least then
      reasons[bytes and 1 or #reasons + 1], least = each.reason, bytes or least
    end
  end
  local advice = settings.method and chooser.advice(asked, settings, offered[1].method)
  advice = (advice and "; " .. advice or "") .. (asked.digits and "" or pointer_to_approximate(asked, settings))
  return errors.too_many_digits(
    nearest and nearest.digits,
    "%s%s",
    nearest and nearest.reason or table.concat(reasons, "; and "),
    advice
  )
end

---@param asked Question with digits
---@param settings Settings completed
---@return Job
local function describe_approximate(asked, settings)
  local method = list.find(chooser.methods(asked.kind), function(each)
    return each.describe
  end) or errors.bad_input("--approximate is for --prob N and for cycle types")
  if (settings.method or method.name) ~= method.name then
    errors.bad_input("with --approximate only the method %s has a kernel, and not %s", method.name, settings.method)
  end
  candidates(asked, list.with(settings, { method = method.name }))
  return { question = asked, method = method, plan = method.describe(asked, settings) }
end

--- For a dry run, whose plan need not fit. An integral or a graph is eliminated unless a method is named.
---@param asked Question
---@param settings Settings completed
---@return Job
function chooser.describe(asked, settings)
  settings = list.with(settings, { is_dry = true })
  if asked.digits then
    return describe_approximate(asked, settings)
  end
  local default = not chooser.named(settings.method, asked.kind) and chooser.named("elimination", asked.kind)
  local offered = default and exact_limit(asked, settings) >= asked.n and { { method = default } }
    or candidates(asked, settings)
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
