-- Drives the server from a headless Neovim that has loaded shrub.lua. `../test` runs it.

---@param what string
---@param condition fun(): boolean
local function wait_for(what, condition)
  local has_come = vim.wait(20000, condition, 20)
  assert(has_come, "gave up waiting for " .. what .. " in\n" .. table.concat(vim.fn.getline(1, "$"), "\n"))
end

---@param what string
---@param lines string[]
local function expect(what, lines)
  wait_for(what, function()
    return vim.deep_equal(vim.fn.getline(1, "$"), lines)
  end)
end

---@param count integer
local function wait_for_errors(count)
  wait_for(count .. " errors", function()
    return #vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR }) == count
  end)
end

---@param keys string
local function press(keys)
  vim.api.nvim_feedkeys(vim.api.nvim_replace_termcodes(keys, true, false, true), "tx", false)
end

local function run()
  vim.cmd("edit broken.rhm")
  wait_for_errors(1)
  assert(vim.diagnostic.get(0)[1].message == "this `(` is never closed")
  assert(vim.fn.synIDattr(vim.fn.synID(1, 5, 1), "name") == "rhombusString")
  press("A)<Esc>")
  wait_for_errors(0)
  local format = vim.lsp.buf.format or vim.lsp.buf.formatting_sync
  format()
  expect("formatting after an emoji", { 'say("🌳", 1)' })

  vim.cmd("edit! new.rhm")
  local program = vim.fn.readfile("typed.rhm")
  press("i" .. table.concat(vim.tbl_map(vim.trim, program), "<CR>") .. "<Esc>")
  expect("the typed program", program)
  press("gg=G")
  expect("`=` to leave valid lines alone", program)

  vim.fn.search("= \\zswater")
  vim.lsp.buf.definition()
  wait_for("the definition", function()
    return vim.fn.line(".") == 3 and vim.fn.col(".") == 5
  end)
  vim.lsp.buf.rename("irrigate")
  wait_for("the rename", function()
    return vim.fn.search("water", "n") == 0
  end)
  format()
  expect("formatting", vim.fn.readfile("finished.rhm"))

  vim.api.nvim_buf_set_lines(0, 0, -1, false, { "sow( oak,elm )", "reap( )" })
  press("gggqG")
  expect("gq", { "sow(oak, elm)", "reap()" })

  press("ggdGibed:<CR>row: sow<CR><Tab>a<CR><BS>b<CR><S-Tab><S-Tab>c<Esc>")
  expect("Tab and Backspace", { "bed:", "  row: sow", "       a", "  b", "  c" })
  press("Vk<S-Tab><Esc>")
  expect("Shift-Tab on a selection", { "bed:", "  row: sow", "       a", "b", "c" })
end

local passed, problem = pcall(run)
local version = vim.version()
io.stderr:write(("\nneovim %d.%d: %s\n"):format(version.major, version.minor, passed and "ok" or problem))
vim.cmd(passed and "qall!" or "cquit!")
