# From the top of the checkout: docker build -f docker/Dockerfile -t trawl .
# BASE is any image of Debian 12. newest-grpc.Dockerfile makes one that has a current gRPC.
ARG BASE=docker.io/library/debian:12-slim

FROM ${BASE} AS build
WORKDIR /src
COPY dev ./
COPY tools/dev/common.sh tools/dev/dependencies.sh tools/dev/packages.txt tools/dev/
RUN ./dev deps library programs package
COPY . .
RUN cmake -S . -B build -G Ninja -DCMAKE_INSTALL_RPATH_USE_LINK_PATH=ON \
 && cmake --build build --target trawl trawl-remote trawld \
 && cmake --install build --component programs --strip --prefix /staged
# The packages of the libraries that the programs link, and then of those that they load for
# compressed files and archives. dpkg-shlibdeps insists on a control file.
RUN mkdir debian && touch debian/control \
 && dpkg-shlibdeps --ignore-missing-info -O /staged/bin/* >substitutions \
 && echo "$(sed 's/^shlibs:Depends=//' substitutions)," \
    "libarchive13, libbz2-1.0, liblz4-1, liblzma5, libzstd1, zlib1g" >/depends

FROM ${BASE}
COPY --from=build /depends /tmp/
RUN apt-get update -qq \
 && DEBIAN_FRONTEND=noninteractive apt-get satisfy -qq --no-install-recommends "$(cat /tmp/depends)" \
 && apt-get clean && rm -rf /tmp/depends /var/lib/apt/lists/* \
 && useradd --uid 10001 --user-group --home-dir /var/lib/trawl --shell /usr/sbin/nologin trawl \
 && install -d -o trawl -g trawl /var/lib/trawl
COPY --from=build /staged /usr/local
COPY docker/entrypoint.sh /usr/local/bin/trawld-entrypoint

LABEL org.opencontainers.image.title="Trawl" \
      org.opencontainers.image.description="Finds millions of literal patterns in any bytes" \
      org.opencontainers.image.licenses="MIT"
ENV TRAWLD_LISTEN=0.0.0.0:7411 \
    TRAWLD_HEALTH_LISTEN=127.0.0.1:7412 \
    TRAWLD_DATA_DIR=/var/lib/trawl
# A number, so that Kubernetes can tell that it is not root.
USER 10001:10001
VOLUME /var/lib/trawl
# gRPC and HTTP. The entrypoint sets TRAWLD_HTTP_LISTEN.
EXPOSE 7411 7480
# The health port is plaintext and open, however the main one is protected.
HEALTHCHECK --interval=10s --timeout=6s --start-period=2m \
    CMD ["trawl", "health", "--server", "127.0.0.1:7412"]
ENTRYPOINT ["trawld-entrypoint"]
