# Debian 12 with conda-forge's gRPC in /opt/grpc, to be the BASE of Dockerfile.
# `./dev container grpc` runs these steps:
#   micromamba create --prefix ./grpc --relocate-prefix /opt/grpc -c conda-forge libgrpc
#   docker build -f docker/newest-grpc.Dockerfile -t trawl-grpc-base ./grpc
#   docker build -f docker/Dockerfile --build-arg BASE=trawl-grpc-base -t trawl:newest-grpc .
ARG BASE=docker.io/library/debian:12-slim

FROM ${BASE} AS pruned
COPY . /opt/grpc
# conda-meta stays, since scanners of vulnerabilities read the versions there.
RUN cd /opt/grpc && rm -rf bin share lib/cmake && find lib -name '*.a' -delete

FROM ${BASE}
COPY --from=pruned /opt/grpc /opt/grpc
ENV PKG_CONFIG_PATH=/opt/grpc/lib/pkgconfig
