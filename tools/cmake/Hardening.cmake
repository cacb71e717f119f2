# The hardening that Debian gives its packages, in every build.
# tests/tools/test_hardening.py looks for it in the binaries.
include(CheckCSourceCompiles)
include(CheckPIESupported)

# Without this check, CMake compiles position-independent code but does not link with -pie.
check_pie_supported(LANGUAGES C)
add_compile_options(-fstack-protector-strong -Wformat -Werror=format-security)
add_link_options(LINKER:-z,relro,-z,now)

# Some systems and packagers choose a level of their own, which may be higher. The checks need the
# optimiser, and they would hide the fortified calls from a sanitizer.
set(CMAKE_REQUIRED_FLAGS -O2)
check_c_source_compiles([[
  #ifndef _FORTIFY_SOURCE
  #error
  #endif
  int main(void) { return 0; }]] TRAWL_FLAGS_SET_FORTIFY)
unset(CMAKE_REQUIRED_FLAGS)
if(NOT TRAWL_FLAGS_SET_FORTIFY AND NOT TRAWL_SANITIZE)
  add_compile_options($<$<NOT:$<CONFIG:Debug>>:-D_FORTIFY_SOURCE=2>)
endif()
