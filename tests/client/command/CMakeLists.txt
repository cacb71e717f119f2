trawl_pytests(test_arguments.py test_compile.py test_inputs.py test_lines.py test_matches.py
              test_rewrite.py)
trawl_pytests(test_folders.py test_terminal.py LABELS threads)
