if exists('b:current_syntax')
  finish
endif
let b:current_syntax = 'quartz'

syntax keyword quartzStatement break case catch continue default else finally for if in is return switch throw try while
syntax keyword quartzDeclaration class const extends static var
syntax keyword quartzImport export import
syntax keyword quartzConstant false nil true
syntax keyword quartzSelf super this
syntax keyword quartzTodo TODO FIXME contained

syntax match quartzImport /\%(["']\s*\)\@8<=\<as\>/
syntax match quartzCall /\<\K\k*\ze\s*(/
syntax match quartzNumber /\<\%(0[xX][0-9A-Fa-f_]\+\|0[bB][01_]\+\|\d[0-9_]*\%(\.\d[0-9_]*\)\=\%([eE][-+]\=\d\+\)\=\)\>/
" After a dot, a keyword is a name like any other.
syntax match quartzMember /\.\K\k*/ contains=quartzCall

syntax match quartzBadEscape /\\./ contained
syntax match quartzEscape /\\\%([ntr0\\"'$]\|u{\x\+}\)/ contained
syntax region quartzString start=/'/ end=/'/ contains=quartzBadEscape,quartzEscape
syntax region quartzString start=/"/ end=/"/ contains=quartzBadEscape,quartzEscape,quartzInterpolation
syntax region quartzInterpolation matchgroup=quartzEscape start=/\${/ end=/}/ contained contains=TOP
syntax region quartzBraces start=/{/ end=/}/ transparent fold contains=TOP

syntax match quartzComment /\%^#!.*/
syntax match quartzComment +//.*+ contains=quartzTodo,@Spell
syntax region quartzComment start=+/\*+ end=+\*/+ contains=quartzTodo,@Spell

" A string may span any number of lines.
syntax sync fromstart

highlight default link quartzStatement Statement
highlight default link quartzDeclaration StorageClass
highlight default link quartzImport Include
highlight default link quartzConstant Constant
highlight default link quartzSelf Identifier
highlight default link quartzTodo Todo
highlight default link quartzCall Function
highlight default link quartzNumber Number
highlight default link quartzBadEscape Error
highlight default link quartzEscape SpecialChar
highlight default link quartzString String
highlight default link quartzComment Comment
