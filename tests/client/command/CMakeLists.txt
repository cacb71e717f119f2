trawl_pytests(test_arguments.py test_compile.py test_inputs.py test_lines.py test_matches.py
              test_rewrite.py)
trawl_pytests(test_folders.py test_terminal.py LABELS threads)

include_directories(${PROJECT_SOURCE_DIR}/client/command/src)
add_compile_definitions(_GNU_SOURCE)
trawl_fuzzer(fuzz_input SOURCES fuzz_input.c LIBRARIES trawl_command RUNS 10000)
