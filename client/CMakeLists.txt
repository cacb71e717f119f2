add_subdirectory(library)
add_subdirectory(command)
add_subdirectory(examples)
