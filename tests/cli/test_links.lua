-- Every link of the manual leads to a file, and to a heading if it names one.
local lu = require "luaunit"
local support = require "support"

local suite = {}

local function prose(path)
  return (support.read(path):gsub("```.-```", ""))
end

--- The anchors that GitHub gives a page's headings.
local function anchors(path)
  local found = {}
  for heading in ("\n" .. prose(path)):gmatch("\n#+ ([^\n]*)") do
    found[heading:lower():gsub("[^%w _-]", ""):gsub(" ", "-")] = true
  end
  return found
end

local function resolves(page, target)
  local file, anchor = target:match("^([^#]*)#?(.*)$")
  local path = file == "" and page or page:gsub("[^/]*$", "") .. file
  local handle <close> = io.open(path)
  return handle and (anchor == "" or anchors(path)[anchor])
end

function suite.test_links_resolve()
  local broken, count = {}, 0
  for _, page in ipairs(support.lines(support.succeed { "find", "README.md", "docs", "-name", "*.md" })) do
    for target in prose(page):gsub("`[^`]*`", ""):gmatch("%]%(([^)]*)%)") do
      count = count + 1
      if not target:find("^https?:") and not resolves(page, target) then
        broken[#broken + 1] = page .. ": " .. target
      end
    end
  end
  lu.assertTrue(count > 100)
  lu.assertEquals(broken, {})
end

function suite.test_the_readme_lists_every_page()
  local readme = support.read("README.md")
  for _, page in ipairs(support.lines(support.succeed { "find", "docs", "-name", "*.md" })) do
    lu.assertStrContains(readme, "](" .. page .. ") |")
  end
end

return suite
