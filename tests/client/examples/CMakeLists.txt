trawl_pytests(test_examples.py)
