# Builds the .deb, and proves it and the libraries from outside the checkout.
# shellcheck shell=bash

# Sets DEB. A build folder that is there keeps its options, so that the tests' build is used again.
build_deb() {
    need library programs package
    configure build -DCMAKE_BUILD_TYPE=Release -DTRAWL_PROGRAMS=ON
    compile build
    rm -f build/trawl_*.deb
    (cd build && umask 022 && quietly cpack)
    DEB=$(echo "$PWD"/build/trawl_*.deb)
    say "Built $DEB"
    dpkg-deb --field "$DEB" Depends
}

install_deb() {
    [[ $(dpkg-query -W trawl 2>/dev/null) == '' ]] ||
        die "the package trawl is installed, and this check would remove it; purge it first"
    say "Installing the package"
    at_exit purge_deb
    quietly as_root dpkg --install "$DEB"
}

purge_deb() {
    quietly as_root dpkg --purge trawl
}

# Each library that an installed file names must come from a package in Depends, or from Trawl.
check_dependencies() {
    local declared library owner undeclared=()
    declared=", $(dpkg-deb --field "$DEB" Depends) , trawl "
    for library in $(objdump -p /usr/bin/trawl{,-remote,d} "$LIBRARY_FOLDER"/libtrawl*.so |
        awk '$1 == "NEEDED" { print $2 }' | sort -u); do
        owner=$(dpkg-query --search "*/$library" | cut -d: -f1 | paste -sd '|')
        [[ $declared =~ ,\ ($owner)[\ ,] ]] || undeclared+=("$library")
    done
    expect "libraries that Depends leaves out" "" "${undeclared[*]}"
}

check_programs() {
    local version
    version=$(dpkg-deb --field "$DEB" Version)
    expect "trawl --version" "trawl $version" "$(/usr/bin/trawl --version | cut -d' ' -f1,2)"
    expect "trawld --version" "trawld $version" "$(/usr/bin/trawld --version | cut -d' ' -f1,2)"
    expect "a remote scan" 3 \
        "$(echo ushers | /usr/bin/trawl scan --server "$SERVER_ADDRESS" -e he -e she -e hers --count)"
    expect "complaints about the unit" "" \
        "$(systemd-analyze verify --man=no /usr/lib/systemd/system/trawld.service 2>&1 | grep trawl)"
}

# check_consumers WAY FOLDER PROGRAM...: each must work, and be linked as its name says.
check_consumers() {
    local way=$1 folder=$2 program linked
    for program in "${@:3}"; do
        linked=static
        [[ $(objdump -p "$folder/$program") != *NEEDED*libtrawl* ]] || linked=shared
        case $program in
        embed-*) expect "$way: $program" "$program, scan: she 1-4" \
            "embed-$linked, $("$folder/$program" | sed -n 1p)" ;;
        remote-*) expect "$way: $program" "$program, 2" \
            "remote-$linked, $("$folder/$program" "$SERVER_ADDRESS")" ;;
        esac
    done
}

# build_with_pkg_config SOURCE_NAME MODULE
build_with_pkg_config() {
    local shared static
    shared=$(pkg-config --cflags --libs "$2")
    static=$(pkg-config --cflags --libs --static "$2" | sed -E 's/-l(trawl[a-z-]*)/-l:lib\1.a/g')
    # shellcheck disable=SC2086 # lists of flags
    cc -std=c11 -Wall -Werror "$SCRATCH/$1.c" $shared -o "$SCRATCH/$1-shared"
    # shellcheck disable=SC2086
    cc -std=c11 -Wall -Werror "$SCRATCH/$1.c" $static -o "$SCRATCH/$1-static"
    check_consumers pkg-config "$SCRATCH" "$1"-{shared,static}
}

# build_with_cmake NAME [CMAKE_OPTION]...
build_with_cmake() {
    quietly cmake -S "$SCRATCH" -B "$SCRATCH/$1" -G Ninja "${@:2}"
    quietly cmake --build "$SCRATCH/$1" --parallel "$JOBS"
}

# pkg-config is shown utf8proc alone, so a build that looked for gRPC would fail.
check_fetch_content() {
    mkdir "$SCRATCH/pkgconfig"
    cp "$(pkg-config --variable=pcfiledir libutf8proc)/libutf8proc.pc" "$SCRATCH/pkgconfig"
    PKG_CONFIG_LIBDIR=$SCRATCH/pkgconfig build_with_cmake fetched \
        -DTRAWL_REPOSITORY="file://$PWD" -DTRAWL_COMMIT="$(git rev-parse HEAD)"
    check_consumers FetchContent "$SCRATCH/fetched" embed-{shared,static}
}

check_package() {
    need package-check
    make_scratch
    cp tools/packaging/consumer/* client/examples/c/embed.c "$SCRATCH"
    install_deb
    LIBRARY_FOLDER=$(pkg-config --variable=libdir trawl)
    check_dependencies
    start_server /usr/bin/trawld
    check_programs
    build_with_pkg_config embed trawl
    build_with_pkg_config remote trawl-client
    build_with_cmake found
    check_consumers find_package "$SCRATCH/found" {embed,remote}-{shared,static}
    stop_server
    purge_deb
    expect "files left after a purge" "" \
        "$(dpkg-deb --fsys-tarfile "$DEB" | tar -t | grep trawl | cut -c2- | xargs ls -d 2>/dev/null)"
    check_fetch_content
}

dev_package() {
    [[ $* == '' || $* == check ]] || die "usage: ./dev package [check]"
    build_deb
    (($# == 0)) || check_package
}
