-- Does in Neovim what a user would, with the set-up of docs/editors.md, and prints what they would see as JSON.
local seen = {}

local function await(what, look)
  assert(vim.wait(60000, function() return look() ~= nil end, 20), 'Waited in vain for ' .. what)
  seen[what] = look()
end

local function floating_text()
  for _, window in ipairs(vim.api.nvim_list_wins()) do
    if vim.api.nvim_win_get_config(window).relative ~= '' then
      return table.concat(vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, false), '\n')
    end
  end
end

local ok, failure = pcall(function()
  local message
  vim.lsp.handlers['window/showMessage'] = function(_, shown) message = shown.message end

  vim.cmd('edit shop.yml')
  await('diagnostic', function()
    local first = vim.diagnostic.get(0)[1]
    return first and (first.lnum + 1) .. ': ' .. first.message
  end)

  vim.cmd('%s/user_ID/user_id/')
  await('fixed', function() return #vim.diagnostic.get(0) == 0 or nil end)

  vim.cmd('Evaluate request.user_id')
  await('evaluated', function() return message end)

  vim.fn.search('user_id')
  vim.cmd('normal K')
  await('hover', floating_text)

  vim.cmd('write')
  vim.cmd('normal gd')
  await('definition', function() return vim.fn.expand('%:t') ~= 'shop.yml' and vim.fn.expand('%:t') .. ':' .. vim.fn.line('.') or nil end)
end)

seen.failure = not ok and failure or nil
io.stdout:write(vim.fn.json_encode(seen))
vim.cmd('qall!')
