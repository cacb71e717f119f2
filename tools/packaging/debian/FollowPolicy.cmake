# Changes the staged files to what Debian expects.
set(root ${CPACK_TEMPORARY_DIRECTORY})

file(GLOB_RECURSE pages ${root}/usr/share/man/*)
execute_process(COMMAND gzip -9n ${pages} COMMAND_ERROR_IS_FATAL ANY)

file(RENAME ${root}/usr/share/zsh/site-functions ${root}/usr/share/zsh/vendor-completions)
configure_file(${CMAKE_CURRENT_LIST_DIR}/trawld.default ${root}/etc/default/trawld
  COPYONLY NO_SOURCE_PERMISSIONS)
