foreach(unit codec config host shims)
  trawl_c_test(server_${unit}_test SOURCES ${unit}_test.c LIBRARIES trawl_server)
endforeach()
trawl_c_test(server_catalog_test SOURCES catalog_test.c LIBRARIES trawl_server LABELS threads)

trawl_pytests(test_scan.py test_sets.py test_limits.py test_access.py
              test_operations.py test_transport.py)
trawl_pytests(test_meaning.py test_shims.py)
trawl_pytests(test_suspended_client.py LABELS unsanitized)
trawl_pytests(test_concurrency.py LABELS threads)

add_subdirectory(sets)
add_subdirectory(http)

trawl_fuzzer(fuzz_requests SOURCES fuzz_requests.c fake_call.c LIBRARIES trawl_server RUNS 5000)
