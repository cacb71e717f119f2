# One recipe links with the installed library, and the guide uses the Python package.
if(TRAWL_INSTALL AND TRAWL_PYTHON_PACKAGE AND NOT TRAWL_SANITIZE)
  trawl_pytests(test_pasted.py)
endif()
trawl_pytests(test_links.py LABELS unsanitized)
