# Installs what is missing, from tools/dev/packages.txt and the package-lock.json files.
# shellcheck shell=bash

UNPACKED=.tools/unpacked # the names of the packages in .tools/
APT_OPTIONS=(-o DPkg::Lock::Timeout=300 -o Acquire::Retries=5)

packages_in() {
    awk -v groups=" $* " 'NF && index(groups, " " $1 " ") { for (i = 2; i <= NF; i++) print $i }' \
        tools/dev/packages.txt | sort -u
}

# Prints the entries of the groups that are neither installed, unpacked nor on the PATH.
missing_packages() {
    local entry present
    # shellcheck disable=SC2016 # these are dpkg's variables
    present=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' | sed -n 's/^installed //p')
    [[ ! -e $UNPACKED ]] || present+=$'\n'$(<"$UNPACKED")
    for entry in $(packages_in "$@"); do
        if [[ $entry == *:* ]] && have "${entry##*:}"; then continue; fi
        grep -qxF -e "$(tr '|' '\n' <<<"${entry%%:*}")" <<<"$present" || echo "$entry"
    done
}

update_package_lists() {
    [[ ${LISTS_UPDATED:-} ]] || as_root apt-get update -qq "${APT_OPTIONS[@]}" ||
        echo "dev: apt-get update failed; going on with the lists that there are" >&2
    LISTS_UPDATED=yes
}

# debian_sources [CODENAME]: a sources.list on this machine's mirrors, of Debian 12 by default.
debian_sources() {
    update_package_lists
    # shellcheck disable=SC2016 # these are apt's variables
    apt-get indextargets --format 'deb $(REPO_URI) $(CODENAME) main' 'Origin: Debian' |
        sed -En "s/ (bookworm|trixie)(-updates|-security)? / ${1:-bookworm}\2 /p" | sort -u | grep . ||
        die "apt's sources include neither Debian 12 nor Debian 13"
}

# Of the names in "A|B", prints the first that this release has.
first_available() {
    local name
    for name in ${1//|/ }; do
        if [[ $1 != *'|'* || $(apt-cache madison "$name") ]]; then break; fi
    done
    echo "$name"
}

# The shared libraries that an unpacked package needs. Only PostgreSQL's optional JIT wants LLVM.
libraries_of() {
    apt-cache depends "$1" | awk '$1 ~ /Depends:$/ && $2 ~ /^lib/ && $2 !~ /^libllvm/ { print $2 }'
}

# Asks once in a run, and only on a terminal.
ask_to_install() {
    [[ -z ${ASSUME_YES:-} && -t 0 && -t 2 ]] || return 0
    local answer
    read -rp "Install them with apt, and any that they depend on? [Y/n] " answer || answer=no
    [[ ${answer,,} =~ ^(y|yes|)$ ]] || die "nothing was installed"
    export ASSUME_YES=yes
}

# Packages that exist to run a service are unpacked instead. A few others bring a timer or a socket
# along, such as Podman, and Debian's scripts enable and start only what systemd's presets allow.
install_packages() {
    local preset=/run/systemd/system-preset/00-trawl-dev.preset
    if have systemctl; then
        at_exit as_root rm -f "$preset"
        echo 'disable *' | as_root install -D -m 644 /dev/stdin "$preset"
    fi
    watch_or_quietly as_root env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y --no-install-recommends --no-upgrade "${APT_OPTIONS[@]}" "$@"
    as_root rm -f "$preset"
}

unpack_package() {
    mkdir -p .tools
    (cd .tools && quietly apt-get download "${APT_OPTIONS[@]}" "$1")
    dpkg-deb --extract .tools/"$1"_*.deb .tools
    rm .tools/"$1"_*.deb
    echo "$1" >>"$UNPACKED"
}

# need GROUP...: a command names all its groups in its first call, so that one question covers them.
need() {
    if ! have dpkg-query; then
        echo "dev: this is not Debian; install the likes of:" \
            "$(packages_in "$@" | cut -d: -f1 | xargs)" >&2
        return
    fi
    local missing entry name install=() unpack=()
    mapfile -t missing < <(missing_packages "$@")
    ((${#missing[@]})) || return 0
    say "Missing Debian packages: ${missing[*]%%:*}"
    ask_to_install
    update_package_lists
    for entry in "${missing[@]}"; do
        name=$(first_available "${entry%%:*}")
        if [[ $entry == *::* ]]; then
            unpack+=("$name")
            mapfile -t -O "${#install[@]}" install < <(libraries_of "$name")
        else
            install+=("$name")
        fi
    done
    ((${#install[@]} == 0)) || install_packages "${install[@]}"
    ((${#unpack[@]} == 0)) || say "Unpacking into .tools/, so that no service starts: ${unpack[*]}"
    for name in "${unpack[@]}"; do unpack_package "$name"; done
}

need_node_modules() {
    need node
    local lock folder
    for lock in tools/node/package-lock.json client/examples/*/package-lock.json; do
        folder=$(dirname "$lock")
        if [[ $lock -nt $folder/node_modules/.package-lock.json ]]; then
            say "Installing the npm packages of $lock into $folder/node_modules/"
            (cd "$folder" && quietly npm ci --no-audit --no-fund --ignore-scripts)
        fi
    done
}

# need_conda FOLDER PACKAGE...: an environment from conda-forge, for what Debian lacks.
need_conda() {
    [[ $(cat "$1/.packages" 2>/dev/null) != "${*:2}" ]] || return 0
    have micromamba || die "this needs micromamba, to fetch from conda-forge: ${*:2}"
    say "Fetching from conda-forge into $1/: ${*:2}"
    watch_or_quietly micromamba create --yes --prefix "$(realpath -m "$1")" --override-channels \
        --channel conda-forge "${@:2}" || die "micromamba failed"
    echo "${*:2}" >"$1/.packages"
}

# Hyperscan exists for x86-64 only.
can_bench() {
    [[ $(uname -m) == x86_64 ]]
}

dev_deps() {
    (($#)) || set -- "${TEST_GROUPS[@]}" demo lint tidy
    local group
    for group; do
        [[ $(packages_in "$group") ]] || die "tools/dev/packages.txt has no group '$group'"
    done
    need "$@"
    [[ " $* " != *" node "* ]] || need_node_modules
    [[ " $* " != *" neon "* ]] || need_arm64_libraries
}
