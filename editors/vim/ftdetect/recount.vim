autocmd BufNewFile,BufRead *.rbn,*.asms setfiletype recount
