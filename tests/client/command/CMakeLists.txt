add_subdirectory(explain)
add_subdirectory(remote)

trawl_pytests(test_arguments.py test_compile.py test_inputs.py test_lines.py test_matches.py
              test_rewrite.py)
trawl_pytests(test_csv.py test_grep.py test_meaning.py test_rewritten_files.py)
trawl_pytests(test_folders.py test_large_files.py test_terminal.py LABELS threads)
trawl_pytests(test_charsets.py test_hidden_text.py test_lists.py test_packed.py)

include_directories(${PROJECT_SOURCE_DIR}/client/command/src)
add_compile_definitions(_GNU_SOURCE)
trawl_fuzzer(fuzz_input SOURCES fuzz_input.c LIBRARIES trawl_command RUNS 10000)
if(NOT TRAWL_FUZZ)
  # Never built: it gives clang-tidy the fuzzer's flags.
  add_library(fuzz_input OBJECT EXCLUDE_FROM_ALL fuzz_input.c)
  target_link_libraries(fuzz_input PRIVATE trawl_command)
endif()
