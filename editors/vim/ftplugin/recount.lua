-- Neovim alone reads this file. It starts the language server, unless g:recount_lsp is an empty list.
local command = vim.g.recount_lsp or { "recount", "lsp" }
if #command == 0 then
  return
end

local function say(message, level)
  vim.notify("recount: " .. message, level or vim.log.levels.WARN)
end

-- The client that serves the buffer, if it is running.
local function client(buffer)
  local id = vim.api.nvim_buf_is_valid(buffer) and vim.b[buffer].recount_client
  return id and vim.lsp.get_client_by_id(id)
end

-- From Neovim 0.11 on, a diagnostic is only a sign in the margin unless the user asks for more.
local function show_verdicts_in_line(id)
  local chosen = vim.diagnostic.config()
  local is_wanted = vim.g.recount_virtual_text ~= 0 and vim.g.recount_virtual_text ~= false
  if vim.fn.has("nvim-0.11") == 1 and is_wanted and not chosen.virtual_text and not chosen.virtual_lines then
    vim.diagnostic.config({ virtual_text = true }, vim.lsp.diagnostic.get_namespace(id))
  end
end

local function start_before_0_8(settings, options)
  local buffer = options.bufnr
  if not (vim.g.recount_client and vim.lsp.get_client_by_id(vim.g.recount_client)) then
    vim.g.recount_client = vim.lsp.start_client(settings)
  end
  vim.lsp.buf_attach_client(buffer, vim.g.recount_client)
  vim.bo[buffer].omnifunc = "v:lua.vim.lsp.omnifunc"
  vim.bo[buffer].tagfunc = "v:lua.vim.lsp.tagfunc"
  return vim.g.recount_client
end

local function attach(buffer)
  local is_named = vim.api.nvim_buf_get_name(buffer) ~= ""
  if not is_named or vim.bo[buffer].filetype ~= "recount" or vim.fn.executable(command[1]) == 0 then
    return
  end
  -- An older Neovim reports each edit twice in a buffer that was attached again. Whole texts can be sent twice.
  local flags = { allow_incremental_sync = vim.fn.has("nvim-0.11") == 1 }
  local start = vim.lsp.start or start_before_0_8
  local id = start({ name = "recount", cmd = command, flags = flags }, { bufnr = buffer })
  vim.b[buffer].recount_client = id
  if id then
    show_verdicts_in_line(id)
  end
end

local function detach(buffer)
  local serving = client(buffer)
  if serving and serving.attached_buffers[buffer] then
    vim.lsp.buf_detach_client(buffer, serving.id)
  end
end

-- The server knows a file by its name. `:saveas` and `:file` change that name. `:write NAME` gives a new buffer its
-- first one without the events for a change, and deletes the buffer's own autocommands, so these are for all buffers.
local group = vim.api.nvim_create_augroup("recount_lsp", { clear = true })
vim.api.nvim_create_autocmd("BufFilePre", { group = group, callback = function(event) detach(event.buf) end })
vim.api.nvim_create_autocmd({ "BufFilePost", "BufWritePre" }, {
  group = group,
  callback = function(event) attach(event.buf) end,
})

-- A request that is sent before the server has started would be dropped in silence, so it waits.
local function execute(buffer, name, check, on_result)
  local serving = client(buffer)
  if not serving then
    local is_missing = vim.fn.executable(command[1]) == 0
    return say(is_missing and command[1] .. " is not on the PATH" or "no server has this buffer; write it to a file")
  end
  if not serving.initialized then
    return vim.defer_fn(function() execute(buffer, name, check, on_result) end, 50)
  end
  local params = { command = name, arguments = { vim.uri_from_bufnr(buffer), check } }
  vim.lsp.buf_request(buffer, "workspace/executeCommand", params, function(failure, result)
    if failure then
      say(failure.message)
    elseif result and on_result then
      on_result(result)
    end
  end)
end

-- One line, so that Neovim does not ask for a key. It must not pass an unproved verdict for a proved one.
local function report(results)
  local parts, all_hold = {}, true
  for _, result in ipairs(results) do
    local doubt = ""
    if result.confirmation == "refuted" then
      doubt = " (but refuted)"
    elseif result.verdict ~= "unknown" and result.confirmation ~= "proved" then
      doubt = " (not proved)"
    end
    table.insert(parts, result.name .. ": " .. result.verdict .. doubt)
    all_hold = all_hold and result.verdict == "holds" and doubt == ""
  end
  say(table.concat(parts, ", "), all_hold and vim.log.levels.INFO or vim.log.levels.WARN)
end

local buffer = vim.api.nvim_get_current_buf()
attach(buffer)
vim.api.nvim_buf_create_user_command(buffer, "RecountCheck", function(given)
  execute(buffer, "recount.check", given.args ~= "" and given.args or nil, report)
end, { nargs = "?", desc = "Run the check of this name, or all checks" })
vim.api.nvim_buf_create_user_command(buffer, "RecountStop", function()
  execute(buffer, "recount.stop")
end, { desc = "Stop the checks" })
