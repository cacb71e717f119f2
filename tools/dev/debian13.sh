# The README's two commands on a new Debian 13, which has nothing but apt. It needs root, and no
# container engine.
# shellcheck shell=bash

DEBIAN13=$PWD/.tools/debian13 # kept between runs; remove it to start from nothing again

bootstrap_debian13() {
    [[ ! -d $DEBIAN13 ]] || return 0
    say "Bootstrapping Debian 13 in $DEBIAN13/"
    make_scratch
    debian_sources trixie >"$SCRATCH/sources.list"
    mkdir -p .tools
    as_root rm -rf --one-file-system "$DEBIAN13.part"
    quietly as_root mmdebstrap --variant=apt --dpkgopt=force-unsafe-io trixie "$DEBIAN13.part" \
        "$SCRATCH/sources.list"
    as_root mv "$DEBIAN13.part" "$DEBIAN13"
}

# The files keep their times and build/ stays, so a second run compiles only what has changed.
copy_checkout_to() {
    as_root mkdir -p "$1"
    as_root find "$1" -mindepth 1 -maxdepth 1 ! -name build ! -name .tools -exec rm -rf {} +
    git ls-files -z --cached --others --exclude-standard |
        tar --create --null --ignore-failed-read --files-from - |
        as_root tar --extract --no-same-owner --directory "$1"
}

# in_debian13 COMMAND...: the mounts and processes are in namespaces that end with the command.
in_debian13() {
    local settings=(PATH=/usr/sbin:/usr/bin HOME=/root JOBS="$JOBS" TERM="${TERM:-dumb}")
    # It reaches the registries as this machine does, and trusts the same authorities.
    ! have npm || settings+=(npm_config_registry="$(npm config get registry)")
    settings+=(NODE_EXTRA_CA_CERTS=/etc/ca-certificates.crt)
    as_root cp --dereference /etc/{hosts,resolv.conf,ssl/certs/ca-certificates.crt} "$DEBIAN13/etc/"
    # shellcheck disable=SC2016 # for the inner shell
    as_root unshare --mount --pid --fork --kill-child sh -ec '
        mount --bind "$0" "$0"
        mount -t proc proc "$0/proc"
        mount --rbind /dev "$0/dev"
        mount --rbind /sys "$0/sys"
        exec chroot "$0" env --chdir /src --ignore-environment "$@"' \
        "$DEBIAN13" "${settings[@]}" bash -c '"$@"; exit' init "$@" # bash reaps orphans
}

# dev_debian13 [DEV_COMMAND [ARGUMENT]...]
dev_debian13() {
    need bootstrap
    bootstrap_debian13
    copy_checkout_to "$DEBIAN13/src"
    if (($#)); then
        in_debian13 ./dev --yes "$@"
    else
        in_debian13 ./dev --yes demo
        in_debian13 ./dev --yes test
    fi
}
