trawl_pytests(test_scan.py test_sets.py)
