# What `cmake --install` and CPack deliver.

add_executable(recount_generate_docs src/cli/generate_docs.cpp)
target_link_libraries(recount_generate_docs PRIVATE recount_cli)
add_custom_command(OUTPUT recount.1 recount.bash COMMAND recount_generate_docs recount.1 recount.bash
                   DEPENDS recount_generate_docs)

install(TARGETS recount_program recount_check)
install(TARGETS recount EXPORT recountTargets)
install(DIRECTORY src/api/recount TYPE INCLUDE)
configure_file(src/checker/recount-check.1.in recount-check.1 @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/recount.1 ${PROJECT_BINARY_DIR}/recount-check.1
        DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${PROJECT_BINARY_DIR}/recount.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions
        RENAME recount)
install(DIRECTORY benchmarks/models/ DESTINATION ${CMAKE_INSTALL_DATADIR}/recount/examples)
install(DIRECTORY editors/vim/ DESTINATION ${CMAKE_INSTALL_DATADIR}/vim/vimfiles PATTERN *.lua EXCLUDE)
install(DIRECTORY editors/vim/ DESTINATION ${CMAKE_INSTALL_DATADIR}/nvim/site)

file(RELATIVE_PATH examples ${CMAKE_INSTALL_FULL_DOCDIR} ${CMAKE_INSTALL_FULL_DATADIR}/recount/examples)
file(RELATIVE_PATH headers ${CMAKE_INSTALL_FULL_DOCDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
file(GLOB pages CONFIGURE_DEPENDS README.md docs/*.md)
add_custom_command(OUTPUT manual/README.md DEPENDS ${pages} scripts/installed_manual.cmake VERBATIM
                   COMMAND ${CMAKE_COMMAND} -E rm -rf manual
                   COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DTARGET=manual -DEXAMPLES=${examples}
                           -DHEADERS=${headers} -P ${PROJECT_SOURCE_DIR}/scripts/installed_manual.cmake)
add_custom_target(recount_manual ALL DEPENDS recount.1 recount.bash manual/README.md)
install(DIRECTORY ${PROJECT_BINARY_DIR}/manual/ TYPE DOC)
install(DIRECTORY docs TYPE DOC FILES_MATCHING PATTERN *.png)
install(FILES LICENSE TYPE DOC RENAME copyright)

include(CMakePackageConfigHelpers)
set(package_directory ${CMAKE_INSTALL_LIBDIR}/cmake/recount)
install(EXPORT recountTargets NAMESPACE recount:: FILE recountConfig.cmake DESTINATION ${package_directory})
write_basic_package_version_file(recountConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/recountConfigVersion.cmake DESTINATION ${package_directory})

set(CPACK_GENERATOR DEB)
# Debian wants an address. The project has none, so this one is reserved for examples.
set(CPACK_PACKAGE_CONTACT "The recount project <recount@example.org>" CACHE STRING "The Maintainer field of the package")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "Decides safety, liveness and cut-offs for protocols of identical agents that
broadcast, meet or share variables. Z3 and a separate checker, recount-check,
prove the verdicts.")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS graphviz)
set(CPACK_PRE_BUILD_SCRIPTS ${PROJECT_SOURCE_DIR}/scripts/debian_files.cmake)
file(WRITE ${PROJECT_BINARY_DIR}/triggers "activate-noawait ldconfig\n")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${PROJECT_BINARY_DIR}/triggers)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
include(CPack)
