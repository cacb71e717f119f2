add_subdirectory(command)
add_subdirectory(library)
add_subdirectory(examples)
add_subdirectory(fleet)
