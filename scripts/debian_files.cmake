# CPack runs this on the staged files. It adds what Debian's policy asks of a package, and `cmake --install` lacks.

set(share ${CPACK_TEMPORARY_DIRECTORY}${CPACK_PACKAGING_INSTALL_PREFIX}/share)
string(TIMESTAMP date "%a, %d %b %Y %H:%M:%S +0000" UTC)
file(WRITE ${share}/doc/recount/changelog "recount (${CPACK_PACKAGE_VERSION}) unstable; urgency=medium

  * See docs/upgrading.md for the answers that this release corrects.

 -- ${CPACK_PACKAGE_CONTACT}  ${date}
")
file(GLOB pages ${share}/man/man1/*.1)
execute_process(COMMAND gzip -9n ${pages} ${share}/doc/recount/changelog COMMAND_ERROR_IS_FATAL ANY)
