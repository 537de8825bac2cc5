-- Rhombus files with `shrub lsp`. Put this file in ~/.config/nvim/plugin/.

local shrub = {}
package.loaded.shrub = shrub

local group = vim.api.nvim_create_augroup("shrub", {})

--- How long a key waits for the server, in milliseconds.
local PATIENCE = 2000

local SYNTAX = [[
  syntax keyword rhombusStatement def let fun class interface enum method override property constructor field
  syntax keyword rhombusStatement import export module namespace macro operator syntax_class meta
  syntax keyword rhombusStatement if cond match when unless guard for each while block try throw
  syntax match rhombusNumber "\<\d[[:alnum:]_]*\(\.\d[[:alnum:]_]*\)\="
  syntax match rhombusConstant "#'\=\h\w*"
  syntax match rhombusLabel "\~\h\w*"
  syntax match rhombusPreProc "^#lang .*"
  syntax region rhombusEscape start="#{" skip="\\." end="}" oneline
  syntax region rhombusString start=+#\="+ skip=+\\.+ end=+"+ oneline
  syntax region rhombusText matchgroup=Special start="@[[:alnum:]_.]*{" end="}" contains=rhombusText,rhombusBraces
  syntax region rhombusBraces start="{" end="}" contained transparent
  syntax match rhombusComment "//.*"
  syntax match rhombusComment "#//"
  syntax region rhombusLongComment start="/\*" end="\*/" contains=rhombusLongComment
  syntax sync minlines=200
  highlight default link rhombusStatement Statement
  highlight default link rhombusNumber Number
  highlight default link rhombusConstant Constant
  highlight default link rhombusLabel Label
  highlight default link rhombusPreProc PreProc
  highlight default link rhombusString String
  highlight default link rhombusText String
  highlight default link rhombusComment Comment
  highlight default link rhombusLongComment Comment
]]

--- The edits that the server answers with, or nil if it has no say.
---@param method string
---@param params table
---@return table[]|nil
local function ask(method, params)
  local buffer = vim.api.nvim_get_current_buf()
  params.textDocument = { uri = vim.uri_from_bufnr(buffer) }
  params.options = { tabSize = vim.fn.shiftwidth(), insertSpaces = true }
  local client = vim.b.shrub_client and vim.lsp.get_client_by_id(vim.b.shrub_client)
  if not (client and client.initialized) then
    return nil
  end
  local reply
  if vim.fn.has("nvim-0.11") == 1 then
    reply = client:request_sync(method, params, PATIENCE, buffer)
  else
    reply = client.request_sync(method, params, PATIENCE, buffer)
  end
  return reply and reply.result
end

--- The text of the line before the cursor.
---@return string
local function before_cursor()
  return vim.api.nvim_get_current_line():sub(1, vim.fn.col(".") - 1)
end

--- The `indentexpr`.
---@return integer
function shrub.indent()
  local line, typed, edits = vim.v.lnum - 1, before_cursor(), nil
  if vim.fn.mode() ~= "i" then
    edits = ask("shrub/reindent", { position = { line = line, character = 0 } })
  elseif typed:match("^%s*%p* ?$") then
    local key = typed:match("%p") and typed:sub(-1) or "\n"
    edits = ask("textDocument/onTypeFormatting", { position = { line = line, character = #typed }, ch = key })
  end
  for _, edit in ipairs(edits or {}) do
    if edit.range.start.line == line then
      return vim.fn.strdisplaywidth(edit.newText)
    end
  end
  return vim.fn.indent(line + 1)
end

--- The `formatexpr`. Neovim 0.7's own leaves out the last line.
---@return integer
function shrub.format()
  local first, last = vim.v.lnum, vim.v.lnum + vim.v.count - 1
  local range = {
    start = { line = first - 1, character = 0 },
    ["end"] = { line = last - 1, character = vim.fn.strchars(vim.fn.getline(last)) },
  }
  local edits = vim.fn.mode() ~= "i" and ask("textDocument/rangeFormatting", { range = range })
  if edits then
    local encoding = vim.lsp.get_client_by_id(vim.b.shrub_client).offset_encoding
    vim.lsp.util.apply_text_edits(edits, vim.api.nvim_get_current_buf(), encoding)
  end
  return 0
end

--- Moves the line or the selection to another valid column. Where there is none to go to, `key` is typed instead.
---@param direction "forward"|"backward"
---@param key string
function shrub.shift(direction, key)
  local first, last = vim.fn.line("v"), vim.fn.line(".")
  local range = {
    start = { line = math.min(first, last) - 1, character = 0 },
    ["end"] = { line = math.max(first, last), character = 0 },
  }
  local edits = ask("shrub/shift", { range = range, direction = direction, wrap = key ~= "BS" })
  if not edits or (key == "BS" and #edits == 0) then
    return vim.api.nvim_feedkeys(vim.api.nvim_replace_termcodes("<" .. key .. ">", true, false, true), "in", false)
  end
  local after_cursor = #vim.api.nvim_get_current_line() - #before_cursor()
  for _, edit in ipairs(edits) do
    local line = edit.range.start.line
    vim.api.nvim_buf_set_text(0, line, edit.range.start.character, line, edit.range["end"].character, { edit.newText })
  end
  vim.api.nvim_win_set_cursor(0, { last, math.max(0, #vim.api.nvim_get_current_line() - after_cursor) })
end

---@param buffer integer
local function bind_keys(buffer)
  ---@param modes string[]
  ---@param key string
  ---@param direction string
  ---@param applies fun(): any
  local function bind(modes, key, direction, applies)
    vim.keymap.set(modes, "<" .. key .. ">", function()
      return applies() and ("<Cmd>lua require('shrub').shift('%s', '%s')<CR>"):format(direction, key)
        or "<" .. key .. ">"
    end, { buffer = buffer, expr = true })
  end
  local function has_no_menu()
    return vim.fn.pumvisible() == 0
  end
  bind({ "i", "x" }, "Tab", "forward", has_no_menu)
  bind({ "i", "x" }, "S-Tab", "backward", has_no_menu)
  bind({ "i" }, "BS", "backward", function()
    return before_cursor():match("^%s+$")
  end)
end

local only_client

--- Attaches the server to `buffer`, and returns the id of its client.
---@param buffer integer
---@return integer|nil
local function attach(buffer)
  if vim.fn.executable("shrub") == 0 then
    return vim.notify_once("shrub is not on the PATH, so Rhombus files get only colours", vim.log.levels.WARN)
  end
  local config = { name = "shrub", cmd = { "shrub", "lsp" }, root_dir = vim.fn.getcwd() }
  if vim.lsp.start then
    return vim.lsp.start(config)
  end
  -- Neovim 0.7 has no `start`.
  only_client = only_client or vim.lsp.start_client(config)
  vim.lsp.buf_attach_client(buffer, only_client)
  return only_client
end

vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, {
  group = group,
  pattern = { "*.rhm", "*.shrb" },
  command = "setlocal filetype=rhombus",
})

vim.api.nvim_create_autocmd("FileType", {
  group = group,
  pattern = "rhombus",
  callback = function(event)
    local options = vim.bo[event.buf]
    options.commentstring = "// %s"
    options.comments = "s1:/*,mb:*,ex:*/,://"
    options.expandtab = true
    options.shiftwidth = 2
    options.autoindent = true
    options.indentexpr = "v:lua.require'shrub'.indent()"
    options.formatexpr = "v:lua.require'shrub'.format()"
    options.indentkeys = "o,O,|,),],},.,+,<*>,&,=,<<>,<>>,?,%,<:>,~,0=- ,0=/ "
    bind_keys(event.buf)
    vim.b[event.buf].shrub_client = attach(event.buf)
    -- Neovim clears the syntax of a buffer after this event.
    vim.schedule(function()
      if vim.api.nvim_buf_is_valid(event.buf) then
        vim.api.nvim_buf_call(event.buf, function()
          vim.cmd(SYNTAX)
        end)
      end
    end)
  end,
})
