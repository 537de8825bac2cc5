-- Starts `shrub lsp` for Rhombus files. Put this file in ~/.config/nvim/plugin/.

local group = vim.api.nvim_create_augroup("shrub", {})
local client

vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, {
  group = group,
  pattern = { "*.rhm", "*.shrb" },
  command = "setlocal filetype=rhombus",
})

vim.api.nvim_create_autocmd("FileType", {
  group = group,
  pattern = "rhombus",
  callback = function(event)
    vim.bo[event.buf].commentstring = "// %s"
    vim.bo[event.buf].expandtab = true
    vim.bo[event.buf].shiftwidth = 2
    local config = { name = "shrub", cmd = { "shrub", "lsp" }, root_dir = vim.fn.getcwd() }
    if vim.lsp.start then
      vim.lsp.start(config)
    else
      -- Neovim 0.7 has no `start`.
      client = client or vim.lsp.start_client(config)
      vim.lsp.buf_attach_client(event.buf, client)
    end
  end,
})
