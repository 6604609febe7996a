-- Starts the Quartz language server in Neovim. Copy it into init.lua, and put editors/vim on the runtimepath.
-- luacheck: read globals vim
local client
vim.api.nvim_create_autocmd("FileType", {
  pattern = "quartz",
  callback = function(event)
    local config = { name = "quartz", cmd = { "quartz", "lsp" }, root_dir = vim.fn.getcwd() }
    client = client or (vim.lsp.start or vim.lsp.start_client)(config) -- Neovim 0.7 has only the second
    if client then vim.lsp.buf_attach_client(event.buf, client) end
  end,
})
