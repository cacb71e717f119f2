trawl_pytests(test_http_matching.py test_http_meaning.py test_http_sets.py test_http_access.py
              test_openapi.py)
trawl_pytests(test_http_limits.py LABELS threads)
trawl_pytests(test_page.py LABELS unsanitized)
