trawl_pytests(test_install.py)
