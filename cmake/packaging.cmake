# `cmake --install`, and `cpack` for a .deb.
include(GNUInstallDirs)

configure_file(docs/couplet.1.in couplet.1 @ONLY)
install(TARGETS couplet)
install(FILES "${PROJECT_BINARY_DIR}/couplet.1" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
install(FILES README.md LICENSE TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)
install(DIRECTORY docs examples easycrypt-out TYPE DOC USE_SOURCE_PERMISSIONS PATTERN "*.in" EXCLUDE)
install(FILES editors/emacs/couplet-mode.el DESTINATION "${CMAKE_INSTALL_DATADIR}/emacs/site-lisp")
install(DIRECTORY editors/vscode DESTINATION "${CMAKE_INSTALL_DATADIR}/couplet" REGEX "/(node_modules|out)$" EXCLUDE)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The couplet maintainers")
set(CPACK_PACKAGE_DESCRIPTION
    "Turns two random programs and a few hints into a complete EasyCrypt proof,\nor a counterexample. A built-in checker works without EasyCrypt.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "z3, cvc5, why3 (>= 1.8)")
include(CPack)
