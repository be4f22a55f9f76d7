#!/usr/bin/env bash
# The checks of docs/platforms.md that go beyond `make test`, for x86-64 Linux. Each one works on
# a copy of the checkout, in an environment of its own. PYTHON and CC choose the tools.
set -euo pipefail
cd "$(dirname "$0")/.."
source tools/interpreters.sh
check=${1:-}
case $check in
    oldest | sanitizers | nehalem | vectorised | avx512 | arm64 | musl | free-threaded | macos) ;;
    windows | windows-speed)
        source tools/wine/check.sh
        "${check/-/_}" "${@:2}"
        exit
        ;;
    *)
        echo "usage: $0 oldest|sanitizers|nehalem|vectorised|avx512|arm64|musl|free-threaded|macos" >&2
        echo "       $0 windows [ARGUMENTS FOR PYTEST]|windows-speed" >&2
        exit 2
        ;;
esac

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
git ls-files -z --cached --others --exclude-standard | xargs -0 cp --parents -t "$work"
cd "$work"
"${PYTHON:-python3}" -m venv .venv
PATH="$work/.venv/bin:$PATH"
install() { python -m pip install --quiet "$@"; }
install --upgrade pip pytest pytest-xdist mpmath Cython setuptools
# What the kernels compute, on their own: the papers, the maths, and the error bounds.
ARITHMETIC=(tests/test_{papers,installed}.py tests/{maths,ecef,shifts,projections,grids,angles})

# build_for ROOT: builds in place for the Python of a debian_root, and puts the test tools in site/.
build_for() {
    install numpy
    install --target site pytest mpmath
    # NumPy 2's headers come first. A module built with them also runs on Debian's NumPy 1.
    headers="-I$(python -c 'import numpy; print(numpy.get_include())')"
    headers+=" -I$(echo "$1"/usr/include/python3.*) -idirafter $1/usr/include"
    CFLAGS=$headers SETUPTOOLS_EXT_SUFFIX=.so python setup.py --quiet build_ext --inplace
}

case $check in
    oldest)
        install --editable ".[all]" "numpy==1.24.*" "polars==1.34.*" "tqdm==4.60.*" pymap3d \
            pyproj==3.7.0 "tifffile==2023.7.*" geopandas==1.0.0 "shapely==2.0.*" laspy==2.5.0 \
            openpyxl==3.1.0 XlsxWriter==3.3.5 "pyarrow==21.*"
        python -m pytest -q -n auto
        ;;
    sanitizers)
        flags="-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all"
        GEODCORE_CHECKED=1 CC=gcc CFLAGS="$flags" LDFLAGS="$flags" \
            install --editable ".[cli,grids]"
        # The C++ library comes first too, or the sanitizer cannot follow NumPy's exceptions.
        runtime="$(gcc -print-file-name=libasan.so) $(gcc -print-file-name=libstdc++.so)"
        export ASAN_OPTIONS=detect_leaks=0 PYTHONMALLOC=malloc
        # These give pyproj several data folders, and pyproj 3.7 then reads names that it has freed.
        of_folders=(a_grid_that_comes_changes another_folder an_old_object_keeps)
        without=--deselect=tests/compat/test_building.py::test_
        LD_PRELOAD=$runtime python -m pytest -q -n auto "${of_folders[@]/#/$without}"
        LD_PRELOAD=$runtime GEODCORE_SIMD=baseline python -m pytest -q -n auto -m "not any_level"
        ;;
    nehalem)
        install --editable .
        python() { qemu-x86_64 -cpu Nehalem .venv/bin/python "$@"; }
        python -c "import geodcore; assert geodcore.simd_level() == 'baseline'"
        python -m pytest -q tests/test_papers.py
        ;;
    vectorised)
        install numpy "$(zig_requirement)"
        python tools/check_vectorised.py gcc baseline avx2 avx512
        python tools/check_vectorised.py aarch64-linux-gnu-gcc baseline
        python tools/check_vectorised.py zig baseline avx2 avx512
        python tools/check_vectorised.py zig-arm64 baseline
        ;;
    macos)
        install numpy "$(zig_requirement)"
        mac=$(conda_python osx-arm64 3.12)
        install --target site --platform macosx_14_0_arm64 --only-binary :all: numpy
        headers="-I$mac/include/python3.12 -Isite/numpy/_core/include"
        clang="python -m ziglang cc -target aarch64-macos"
        # Linking with Python's library, which a real build leaves out, finds any missing symbol.
        CC=$clang LDSHARED="$clang -shared $mac/lib/libpython3.12.dylib" ARCHFLAGS="-arch arm64" \
            CFLAGS="-fwrapv -DNDEBUG $headers" SETUPTOOLS_EXT_SUFFIX=.so \
            python setup.py --quiet build_ext --inplace
        for module in geodcore/_native/*.so; do
            file "$module" | grep "Mach-O 64-bit arm64"
        done
        ;;
    avx512)
        source tools/bochs/run.sh
        root=$(debian_root amd64 linux-image-cloud-amd64 busybox-static)
        build_for "$root"
        in_bochs "$root" tests/{test_papers,ecef/test_express,engine/test_{levels,mixtures}}.py
        ;;
    arm64)
        root=$(debian_root arm64)
        CC=aarch64-linux-gnu-gcc LDSHARED="aarch64-linux-gnu-gcc -shared" ARCHFLAGS="-arch arm64" \
            build_for "$root"
        libraries=$root/usr/lib/aarch64-linux-gnu
        PYTHONPATH=site qemu-aarch64 -L "$root" -E LD_LIBRARY_PATH="$libraries/blas:$libraries/lapack" \
            "$root/usr/bin/python3" -m pytest -q "${ARITHMETIC[@]}" \
            -k "not read_on_first_use"  # which starts a process, outside the emulator
        ;;
    musl)
        zlib=$(musl_zlib)
        musl=$(cpython musl CC=musl-gcc --with-pkg-config=no \
            ZLIB_CFLAGS="-I$zlib/include" ZLIB_LIBS="-L$zlib/lib -lz")
        # Wheels for musllinux 1.2 crash on the older musl of Debian 12.
        install --target site --platform musllinux_1_1_x86_64 --python-version 3.13 \
            --only-binary :all: numpy pytest mpmath Cython setuptools
        export PYTHONPATH=$work:$work/site
        CC=musl-gcc "$musl" setup.py --quiet build_ext --inplace
        "$musl" -m pytest -q "${ARITHMETIC[@]}" tests/engine/test_{input,process}.py
        ;;
    free-threaded)
        "$(cpython free-threaded --disable-gil)" -m venv --without-pip .venv-free
        export PIP_ONLY_BINARY=numpy  # whose newest release has no wheel for this Python
        python -m pip --python .venv-free/bin/python install --quiet --editable . pytest mpmath
        .venv-free/bin/python -c "import sys, geodcore; assert not sys._is_gil_enabled()"
        .venv-free/bin/python -m pytest -q tests/test_papers.py tests/engine/test_{input,process}.py
        ;;
esac
