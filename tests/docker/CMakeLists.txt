trawl_pytests(test_manifests.py)
