-- A user's work in Neovim, on the file that test_editors.py gives it. An assertion that fails ends Neovim with 1.

local function wait_for(what, condition)
  assert(vim.wait(120000, condition, 10), what .. ": " .. vim.inspect(vim.diagnostic.get(0)))
end

local function shown(line, pattern)
  wait_for(pattern, function()
    return #vim.tbl_filter(function(each) return each.message:find(pattern) end, vim.diagnostic.get(0, { lnum = line })) > 0
  end)
  return vim.diagnostic.get(0, { lnum = line })[1]
end

local function ask(method, params)
  local _, answer = next(assert(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 120000)))
  return assert(answer.result, vim.inspect(answer))
end

local function at(line, text)
  vim.api.nvim_win_set_cursor(0, { line + 1, vim.fn.getline(line + 1):find(text, 1, true) - 1 })
  return vim.lsp.util.make_position_params(0, "utf-16")
end

local function work()
  assert(vim.bo.filetype == "recount")
  local typo, line = shown(2, "did you mean 'free'"), vim.fn.getline(3)
  assert(line:sub(typo.col + 1, typo.end_col) == "fre", vim.inspect(typo))
  vim.api.nvim_buf_set_text(0, 2, typo.col, 2, typo.end_col, { "free" })
  wait_for("no error", function() return #vim.diagnostic.get(0) == 0 end)

  assert(ask("hover", at(2, "𝔦nside")).contents.value:find("2 instances"))
  assert(#ask("completion", at(2, "taken")).items > 3)
  assert(ask("documentSymbol", at(2, "lock"))[1].name == "lock")
  at(2, "𝔦nside")
  vim.lsp.buf.definition()
  wait_for("the jump", function() return vim.fn.line(".") == 2 end)
  assert(vim.fn.getline(2):sub(vim.fn.col(".")) == "𝔦nside")

  vim.cmd("RecountCheck safe")
  assert(shown(3, "^holds: proved").severity == vim.diagnostic.severity.INFO)
  vim.cmd("silent 3substitute/ do .*//")
  vim.cmd("silent write")
  assert(shown(3, "^fails: smallest counterexample, 2 agents").severity == vim.diagnostic.severity.ERROR)

  vim.api.nvim_buf_set_lines(0, 0, -1, true, vim.fn.readfile("endless.rbn"))
  vim.cmd("RecountCheck")
  shown(3, "^checking")
  vim.cmd("RecountStop")
  wait_for("the stop", function() return #vim.diagnostic.get(0) == 0 end)
end

local done, failure = pcall(work)
io.stdout:write(done and "done\n" or tostring(failure))
vim.cmd(done and "quitall!" or "cquit")
