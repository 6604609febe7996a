autocmd BufNewFile,BufRead *.qz setfiletype quartz
