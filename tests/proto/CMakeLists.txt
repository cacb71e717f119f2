trawl_c_test(proto_convert_test SOURCES convert_test.c LIBRARIES trawl_proto)
