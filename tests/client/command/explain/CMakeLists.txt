trawl_pytests(test_explain.py test_drawing.py test_generate.py)
trawl_pytests(test_algorithm.py LABELS threads)
