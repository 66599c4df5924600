-- A user's work in Neovim: the scene g:scene, on the files that test_editors.py gives it. An assertion that fails ends
-- Neovim with 1.

local patience = 300000 -- Only a test that fails waits so long.
local scenes, notices = {}, {}

function vim.notify(message)
  table.insert(notices, message)
end

local function wait_for(what, condition)
  assert(vim.wait(patience, condition, 10), what .. ": " .. vim.inspect({ vim.diagnostic.get(0), notices }))
end

local function shown(line, pattern)
  wait_for(pattern, function()
    return #vim.tbl_filter(function(each) return each.message:find(pattern) end, vim.diagnostic.get(0, { lnum = line })) > 0
  end)
  return vim.diagnostic.get(0, { lnum = line })[1]
end

local function ask(method, params)
  local _, answer = next(assert(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, patience)))
  return assert(answer.result, vim.inspect(answer))
end

local function at(line, text)
  vim.api.nvim_win_set_cursor(0, { line + 1, vim.fn.getline(line + 1):find(text, 1, true) - 1 })
  return vim.lsp.util.make_position_params(0, "utf-16")
end

local function answered(command, answer)
  notices = {}
  vim.cmd(command)
  wait_for(answer, function() return vim.tbl_contains(notices, "recount: " .. answer) end)
end

local function on_screen(line)
  vim.cmd("redraw")
  local text = ""
  for column = 1, vim.o.columns do
    text = text .. vim.fn.screenstring(line + 1, column)
  end
  return text
end

function scenes.edit_and_check()
  assert(vim.bo.filetype == "recount")
  local typo, line = shown(2, "did you mean 'free'"), vim.fn.getline(3)
  assert(line:sub(typo.col + 1, typo.end_col) == "fre", vim.inspect(typo))
  vim.api.nvim_buf_set_text(0, 2, typo.col, 2, typo.end_col, { "free" })
  wait_for("no error", function() return #vim.diagnostic.get(0) == 0 end)

  -- If a busy machine takes over a second to read the file, the server answers without numbers.
  local hover
  repeat
    hover = ask("hover", at(2, "𝔦nside")).contents.value
  until not hover:find("takes too long")
  assert(hover:find("2 instances"))
  assert(#ask("completion", at(2, "taken")).items > 3)
  assert(ask("documentSymbol", at(2, "lock"))[1].name == "lock")
  at(2, "𝔦nside")
  vim.lsp.buf.definition()
  wait_for("the jump", function() return vim.fn.line(".") == 2 end)
  assert(vim.fn.getline(2):sub(vim.fn.col(".")) == "𝔦nside")

  answered("RecountCheck safe", "safe: holds")
  assert(shown(3, "^holds: proved").severity == vim.diagnostic.severity.INFO)
  wait_for("the verdict beside its line", function() return on_screen(3):find("holds: proved") ~= nil end)
  vim.cmd("silent 3substitute/ do .*//")
  vim.cmd("silent write")
  assert(shown(3, "^fails: smallest counterexample, 2 agents").severity == vim.diagnostic.severity.ERROR)

  vim.api.nvim_buf_set_lines(0, 0, -1, true, vim.fn.readfile("endless.rbn"))
  vim.cmd("RecountCheck")
  shown(3, "^checking")
  vim.cmd("RecountStop")
  wait_for("the stop", function() return #vim.diagnostic.get(0) == 0 end)
end

function scenes.rename()
  answered("RecountCheck", "one: holds")
  for _, command in ipairs({ "saveas second.rbn", "file third.rbn", "saveas! first.rbn" }) do
    vim.cmd("silent " .. command)
    answered("RecountCheck", "one: holds")
    vim.api.nvim_buf_set_lines(0, 1, 1, true, { "check two: {a: 2} avoids b = 2" })
    answered("RecountCheck", "two: fails, one: holds")
    shown(1, "^fails")
    vim.api.nvim_buf_set_lines(0, 1, 2, true, {})
  end
end

function scenes.write_new_buffer()
  vim.api.nvim_buf_set_lines(0, 0, -1, true, { "a -> b", "check one: {a: 1} avoids b = 1" })
  if vim.bo.filetype == "recount" then
    answered("RecountCheck", "no server has this buffer; write it to a file")
  end
  vim.cmd("silent write " .. vim.g.name)
  answered("RecountCheck", "one: fails")
  shown(1, "^fails")
end

local done, failure = pcall(scenes[vim.g.scene])
io.stdout:write(done and "done\n" or tostring(failure))
vim.cmd(done and "quitall!" or "cquit")
