-- Drives the server from a headless Neovim that has loaded shrub.lua. `../test` runs it.

local function wait_for(what, condition)
  assert(vim.wait(10000, condition, 20), "gave up waiting for " .. what)
end

local function buffer_is(text)
  return function()
    return table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), "\n") == text
  end
end

local function run()
  vim.cmd("edit broken.rhm")
  wait_for("the diagnostic", function()
    return #vim.diagnostic.get(0) == 1
  end)
  assert(vim.diagnostic.get(0)[1].message == "this `(` is never closed")

  vim.cmd("normal! ggA)")
  wait_for("the diagnostic to go", function()
    return #vim.diagnostic.get(0) == 0
  end)

  local format = vim.lsp.buf.format or vim.lsp.buf.formatting_sync
  format()
  wait_for("formatting", buffer_is('say("🌳", 1)\nsay(oak,\n    elm)\nfun say(a, b): a + b'))

  vim.cmd("normal! gg0")
  vim.lsp.buf.rename("announce")
  wait_for("the rename", buffer_is('announce("🌳", 1)\nannounce(oak,\n         elm)\nfun announce(a, b): a + b'))
end

local passed, problem = pcall(run)
io.stderr:write(passed and "neovim: ok\n" or "neovim: " .. problem .. "\n")
vim.cmd(passed and "qall!" or "cquit!")
