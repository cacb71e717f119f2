# A first look at Trawl: a dictionary, compiled on a server, finds its words in a licence.
# shellcheck shell=bash

# Shows a command as it would be typed, and runs it.
show() {
    local word typed=()
    for word; do
        if [[ $word =~ ^[[:alnum:]/:.=_-]+$ ]]; then typed+=("$word"); else typed+=("'$word'"); fi
    done
    printf '\n$ %s\n' "${typed[*]}"
    "$@"
}

# With someone at the terminal, the server stays until they have seen the page.
offer_page() {
    [[ -t 0 && -t 1 ]] || return 0
    say "Open http://$1/ in a browser, to try your own lists and texts"
    read -r -p "Press Enter to stop the server. " || true
}

dev_demo() {
    local words=/usr/share/dict/american-english text=/usr/share/common-licenses/GPL-3 http
    need library programs demo
    dev_build
    make_scratch
    PATH=$PWD/build/bin:$PATH

    say "Starting trawld"
    start_server trawld --http-listen 127.0.0.1:0
    http=$(sed -n 's/^http on //p' "$SCRATCH/server.out")
    export TRAWL_SERVER=$SERVER_ADDRESS no_proxy=127.0.0.1
    echo "\$ export TRAWL_SERVER=$TRAWL_SERVER"
    show trawl compile -f "$words" --ignore-case --whole-word --name english
    show trawl scan --set english --max-matches 5 --mode longest "$text"
    show trawl scan --set english --count "$text"
    show curl -fsS "http://$http/v1/sets/english/redact" -d 'Only the mispelled wrods stay'
    echo
    offer_page "$http"

    say "Stopping trawld"
    stop_server
    cat <<'NEXT'
The programs are in build/bin/, and docs/guide.md shows the rest in ten minutes.
To try lists and texts in a browser, run this and open http://127.0.0.1:7480/

  build/bin/trawld --http-listen 127.0.0.1:7480
NEXT
}
