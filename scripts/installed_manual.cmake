# Copies the manual from SOURCE to TARGET, with links that lead to the installed files. EXAMPLES and HEADERS are the
# paths of those from the installed README.

file(GLOB pages RELATIVE ${SOURCE} ${SOURCE}/README.md ${SOURCE}/docs/*.md)
foreach(page ${pages})
  file(READ ${SOURCE}/${page} text)
  string(REGEX REPLACE "\\]\\(([./]*)benchmarks/models" "](\\1${EXAMPLES}" text "${text}")
  string(REGEX REPLACE "\\]\\(([./]*)src/api" "](\\1${HEADERS}" text "${text}")
  string(REPLACE "](LICENSE)" "](copyright)" text "${text}")
  file(WRITE ${TARGET}/${page} "${text}")
endforeach()
