# Builds the Python package, and proves it from outside the checkout.
# shellcheck shell=bash

PIP_OFFLINE=(--no-index --no-build-isolation --no-deps --no-cache-dir --disable-pip-version-check)
SPARK_PACKAGES=(pyspark pyarrow pandas polars pytest openjdk=17)

# Sets WHEEL. With CCACHE_BASEDIR, ccache knows these sources again in any other folder.
build_wheel() {
    need library python python-build
    export CMAKE_BUILD_PARALLEL_LEVEL=$JOBS
    if have ccache; then export CMAKE_C_COMPILER_LAUNCHER=ccache; fi
    say "Building the wheel"
    rm -rf build/dist build/wheel/lib.* # setuptools would pack modules that are gone
    CCACHE_BASEDIR=$PWD quietly "$PYTHON" -m pip wheel "${PIP_OFFLINE[@]}" --wheel-dir build/dist .
    WHEEL=$(echo "$PWD"/build/dist/trawl-*.whl)
    echo "$WHEEL"
}

# install_package NAME SOURCE: into a new environment, $SCRATCH/NAME, that sees Debian's packages.
install_package() {
    "$PYTHON" -m venv --without-pip --system-site-packages "$SCRATCH/$1"
    (cd "$SCRATCH" && TMPDIR=$SCRATCH CCACHE_BASEDIR=$SCRATCH "$1/bin/python" -m pip install \
        "${PIP_OFFLINE[@]}" --no-compile --ignore-installed "$2")
}

# check_install NAME SOURCE
check_install() {
    say "Installing from $2"
    quietly install_package "$1" "$2"
    local package
    package=$(echo "$SCRATCH/$1"/lib/python*/site-packages/trawl)
    expect "$1: a redaction and the stubs of gRPC" "$package/__init__.py a *** MatcherStub" \
        "$("$SCRATCH/$1/bin/python" -I -c 'import trawl, trawl.v1.matcher_pb2_grpc as stubs
print(trawl.__file__, trawl.compile(["zoë"], case="unicode").redact("a ZOË"),
      stubs.MatcherStub.__name__)')"
    expect "$1: type stubs" "_native.pyi py.typed" "$(cd "$package" && echo *.pyi *.typed)"
    expect "$1: links to libtrawl, gRPC or protobuf" 0 \
        "$(objdump -p "$package"/_native.*.so | grep -cE 'NEEDED.*(trawl|grpc|protobuf)')"
}

check_missing_library() {
    mkdir "$SCRATCH/pkgconfig"
    expect "the hint when a library is missing" "apt install libutf8proc-dev" \
        "$(PKG_CONFIG_LIBDIR=$SCRATCH/pkgconfig install_package missing "$1" 2>&1 |
            tr -s ' \n' ' ' | grep -o 'apt install [a-z0-9-]*' | head -n 1)"
}

python_check() {
    need python-check
    build_wheel
    make_scratch
    quietly "$PYTHON" -c 'from setuptools import build_meta; build_meta.build_sdist("build/dist")'
    local sdist=("$PWD"/build/dist/trawl-*.tar.gz)
    check_install wheel "$WHEEL"
    check_install sdist "${sdist[0]}"
    check_install git "git+file://$PWD@$(git rev-parse HEAD)"
    check_missing_library "${sdist[0]}"
}

# The environment has this Python's version, so that the wheel fits it.
python_spark() {
    local conda=$PWD/.tools/spark version
    version=$("$PYTHON" -c 'import sysconfig; print(sysconfig.get_python_version())')
    need_conda "$conda" "python=$version" "${SPARK_PACKAGES[@]}"
    build_wheel
    make_scratch
    quietly "$PYTHON" -m pip install "${PIP_OFFLINE[@]}" --target "$SCRATCH/site" "$WHEEL"
    export PYTHONPATH=$SCRATCH/site PATH=$conda/bin:$PATH JAVA_HOME=$conda/lib/jvm

    say "Columns of pyarrow, Polars and pandas"
    python -m pytest -q -p no:cacheprovider --noconftest tests/client/python/with_arrow.py
    python client/examples/python/with_pandas.py

    say "Spark, on two executors"
    local example=$PWD/client/examples/python/with_spark.py
    # Spark guesses its version of Scala from a source tree, unless it is told.
    (cd "$SCRATCH" && SPARK_LOCAL_IP=127.0.0.1 SPARK_SCALA_VERSION=2.13 PYSPARK_PYTHON=python \
        spark-submit --master 'local-cluster[2,1,1024]' --conf spark.ui.enabled=false \
        --conf spark.scheduler.minRegisteredResourcesRatio=1 \
        --conf spark.scheduler.maxRegisteredResourcesWaitingTime=300s \
        "$example" >spark.out 2>spark.log) || die "Spark failed: $(tail -n 40 "$SCRATCH/spark.log")"
    expect "Spark's output" "a call from ******, about an order
a call from ZOË 11, about an order
100000 names in 1000000 notes, on 2 executors" "$(cat "$SCRATCH/spark.out")"
    cat "$SCRATCH/spark.out"
}

# python_bench [OPTION]...
python_bench() {
    need python-bench
    need_workloads field
    build_wheel
    make_scratch
    quietly install_package bench "$WHEEL"
    mkdir -p "$RESULTS"
    "$SCRATCH/bench/bin/python" -I bench/python.py "$WORKLOADS/field" "$@" | tee "$RESULTS/python.md"
}

dev_python() {
    case ${1:-} in
    '') build_wheel ;;
    check | spark | bench) "python_$1" "${@:2}" ;;
    *) die "usage: ./dev python [check | spark | bench [OPTION]...]" ;;
    esac
}
