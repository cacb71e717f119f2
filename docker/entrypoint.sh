#!/bin/sh
# HTTP is served beside the image's own gRPC address. Whoever gives another address, perhaps to keep
# the server private, gets HTTP only by asking for it.
http=0.0.0.0:7480
[ "${TRAWLD_LISTEN:-}" = 0.0.0.0:7411 ] || http=
for argument; do
    case $argument in --listen | --listen=*) http= ;; esac
done
export TRAWLD_HTTP_LISTEN="${TRAWLD_HTTP_LISTEN-$http}"
exec trawld "$@"
