if exists('b:did_indent')
  finish
endif
let b:did_indent = 1

" The rules for C, with object literals and function values as in JavaScript.
setlocal cindent cinoptions=j1,J1,(s,m1,L0
let b:undo_indent = 'setlocal cindent< cinoptions<'
