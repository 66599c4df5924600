-- Neovim alone reads this file. It starts the language server, unless g:recount_lsp is an empty list.
local command = vim.g.recount_lsp or { "recount", "lsp" }
if #command == 0 or vim.fn.executable(command[1]) == 0 or vim.api.nvim_buf_get_name(0) == "" then
  return
end

local buffer = vim.api.nvim_get_current_buf()
local settings = { name = "recount", cmd = command }
if vim.lsp.start then
  vim.lsp.start(settings)
else -- Before Neovim 0.8
  if not (vim.g.recount_client and vim.lsp.get_client_by_id(vim.g.recount_client)) then
    vim.g.recount_client = vim.lsp.start_client(settings)
  end
  vim.lsp.buf_attach_client(buffer, vim.g.recount_client)
  vim.bo.omnifunc = "v:lua.vim.lsp.omnifunc"
  vim.bo.tagfunc = "v:lua.vim.lsp.tagfunc"
end

local function execute(name, check)
  local params = { command = name, arguments = { vim.uri_from_bufnr(buffer), check } }
  vim.lsp.buf_request(buffer, "workspace/executeCommand", params, function(failure)
    if failure then
      vim.notify("recount: " .. failure.message, vim.log.levels.WARN)
    end
  end)
end

vim.api.nvim_buf_create_user_command(buffer, "RecountCheck", function(given)
  execute("recount.check", given.args ~= "" and given.args or nil)
end, { nargs = "?", desc = "Run the check of this name, or all checks" })
vim.api.nvim_buf_create_user_command(buffer, "RecountStop", function()
  execute("recount.stop")
end, { desc = "Stop the checks" })
