" The model language of recount. Keywords may be in any case. None is reserved, so a state may be coloured like one.
if exists('b:current_syntax')
  finish
endif

syntax case ignore
syntax iskeyword @,48-57,_,39,192-255

" A statement's keyword comes first on its line, and is not the source of a rule.
syntax match recountStatement /^\s*\zs\%(model\|const\|type\|states\|values\|shared\|input\|accept\|min-size\|set\|check\|param\)\>\%(\s*\%(->\|→\|[,[]\)\)\@!/
syntax keyword recountKeyword always and asms avoids computes cutoff do empty ensures equals eventually exists finite
syntax keyword recountKeyword for forall from if implies in io leads max not or post pre rbn reaches read sees subset
syntax keyword recountKeyword to until write
syntax match recountKeyword /\<\%(cut-off\|well-specified\|min\)\>\%(-size\)\@!/
syntax keyword recountBuiltIn Accepted Inputs Rejected deadlock false reg size true

syntax match recountNumber /\<\d\+\>/
syntax match recountOperator /->\|→\|:=/
syntax match recountLetter /\%(\%(->\|→\)[^:#]*:\s*\)\@200<=\%(!!\=\|?\)\s*\%(\k\|\.\k\)*/
syntax region recountQuoted start=/"/ skip=/\\./ end=/"\|$/ oneline
syntax match recountComment /#.*/ contains=@Spell

highlight default link recountStatement Type
highlight default link recountKeyword Keyword
highlight default link recountBuiltIn Constant
highlight default link recountNumber Number
highlight default link recountOperator Operator
highlight default link recountLetter Special
highlight default link recountQuoted String
highlight default link recountComment Comment

let b:current_syntax = 'recount'
