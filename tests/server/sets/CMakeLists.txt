trawl_pytests(test_data_folder.py test_sets_folder.py test_doubtful_files.py test_compiles.py
              test_database.py test_outages.py)
trawl_pytests(test_races.py LABELS threads)
