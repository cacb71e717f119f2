# Installs what is missing, from tools/dev/packages.txt and the package-lock.json files.
# shellcheck shell=bash

packages_in() {
    awk -v groups=" $* " 'NF && index(groups, " " $1 " ") { for (i = 2; i <= NF; i++) print $i }' \
        tools/dev/packages.txt | sort -u
}

missing_packages() {
    local entry installed
    # shellcheck disable=SC2016 # these are dpkg's variables
    installed=$(dpkg-query -W -f '\n${db:Status-Status} ${Package} ')
    for entry in $(packages_in "$@"); do
        if [[ $entry == *:* ]]; then
            have "${entry##*:}" || echo "$entry"
        else
            [[ $installed == *$'\n'"installed $entry "* ]] || echo "$entry"
        fi
    done
}

update_package_lists() {
    [[ ${LISTS_UPDATED:-} ]] || as_root apt-get update -qq ||
        echo "dev: apt-get update failed; going on with the lists that there are" >&2
    LISTS_UPDATED=yes
}

# Prints a sources.list of Debian 12 on the mirrors that this machine uses.
debian_sources() {
    update_package_lists
    # shellcheck disable=SC2016 # these are apt's variables
    apt-get indextargets --format 'deb $(REPO_URI) $(CODENAME) main' 'Origin: Debian' |
        grep -E ' bookworm(-updates|-security)? ' | sort -u | grep . ||
        die "apt's sources do not include Debian 12 (bookworm)"
}

unpack_package() {
    say "Unpacking the Debian package $1 into .tools/"
    mkdir -p .tools
    (cd .tools && quietly apt-get download "$1" && dpkg-deb --extract "$1"_*.deb . && rm "$1"_*.deb)
}

# need GROUP...
need() {
    if ! have dpkg-query; then
        echo "dev: this is not Debian; install the likes of: $(packages_in "$@" | xargs)" >&2
        return
    fi
    local entry install=() unpack=()
    for entry in $(missing_packages "$@"); do
        if [[ $entry == *::* ]]; then unpack+=("${entry%%:*}"); else install+=("${entry%%:*}"); fi
    done
    if ((${#install[@]})); then
        say "Installing missing Debian packages: ${install[*]}"
        update_package_lists
        watch_or_quietly as_root env DEBIAN_FRONTEND=noninteractive \
            apt-get install -y --no-install-recommends -o DPkg::Lock::Timeout=300 "${install[@]}"
    fi
    for entry in "${unpack[@]}"; do
        update_package_lists
        unpack_package "$entry"
    done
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

# Hyperscan exists for x86-64 only.
can_bench() {
    [[ $(uname -m) == x86_64 ]]
}

dev_deps() {
    (($#)) || set -- library programs demo engine-test test node lint
    local group
    for group; do
        [[ $(packages_in "$group") ]] || die "tools/dev/packages.txt has no group '$group'"
    done
    need "$@"
}
