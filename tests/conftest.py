"""Its presence makes pytest put this folder on sys.path, so that every test can import support."""
