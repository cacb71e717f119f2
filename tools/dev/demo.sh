# A first look at Trawl: a dictionary, compiled on a server, finds its words in a licence.
# shellcheck shell=bash

# Shows a command as it would be typed, and runs it.
show() {
    printf '\n$ %s\n' "$*"
    "$@"
}

dev_demo() {
    local words=/usr/share/dict/american-english text=/usr/share/common-licenses/GPL-3
    need library programs demo
    dev_build
    make_scratch
    PATH=$PWD/build/bin:$PATH

    say "Starting trawld"
    start_server trawld
    export TRAWL_SERVER=$SERVER_ADDRESS
    echo "\$ export TRAWL_SERVER=$TRAWL_SERVER"
    show trawl compile -f "$words" --ignore-case --whole-word --name english
    show trawl scan --set english --max-matches 5 --mode longest "$text"
    show trawl scan --set english --count "$text"

    say "Stopping trawld"
    stop_server
    echo "The programs are in build/bin/. Next: build/bin/trawl --help"
}
