# The checks `windows` and `windows-speed` of portability.sh. Windows' own CPython builds the
# wheel under Wine, by the same code in setup.py as on Windows. The other files here stand in for
# what Wine 8 lacks. WINDOWS_PYTHON chooses the version of Python.
version=${WINDOWS_PYTHON:-3.12}
home=$cache/windows-$version
export WINEPREFIX=$home/wine WINEDEBUG=-all
# No Mono and no Gecko, and Microsoft's C runtime, which comes with this Python, in place of Wine's.
export WINEDLLOVERRIDES="mscoree,mshtml=;ucrtbase=n,b"
# pip picks dependencies by the system that it runs on, so those of Windows alone are named too.
PACKAGES=(
    pip setuptools Cython numpy pytest mpmath colorama tzdata pyproj "pymap3d==3.2.*" tifffile
    imagecodecs geopandas polars pyarrow tqdm laspy lazrs openpyxl XlsxWriter
)

# Under Wine, Python does not start unless its output is a pipe.
windows_python() { wine "$python/python.exe" "$@" < /dev/null 2>&1 | cat; }

prepare_wine() {
    python=$(conda_python win-64 "$version")
    local wanted site=$python/Lib/site-packages
    wanted="$(zig_requirement) ${PACKAGES[*]}"
    if [ "$(cat "$python/packages" 2> /dev/null)" != "$wanted" ] || [ ! -d "$home" ]; then
        rm -rf "$home" "$site" "$python/lib"  # which Wine would confuse with Lib
        "${PYTHON:-python3}" -m venv "$home/linux"
        "$home/linux/bin/pip" install --quiet "$(zig_requirement)"
        "$home/linux/bin/pip" install --quiet --target "$site" --platform win_amd64 --no-compile \
            --python-version "$version" --only-binary :all: "${PACKAGES[@]}"
        wine winecfg -v win10
        "$home/linux/bin/python" -m ziglang cc -target x86_64-windows-gnu -mcpu=baseline -shared \
            -s -O2 tools/wine/bcryptprimitives.c -ladvapi32 -o "$python/bcryptprimitives.dll"
        echo "$wanted" > "$python/packages"
    fi
    cp tools/wine/{sitecustomize,ziglang}.py "$site"
}

# Leaves the current folder at a copy of the checkout, from which Python imports the installed package.
install_wheel() {
    prepare_wine
    mkdir -p "$home/checkout"
    find "$home/checkout" -mindepth 1 -maxdepth 1 ! -name build -exec rm -rf {} +
    # With an old date, so that what was compiled from the same sources counts as up to date.
    git ls-files -z --cached --others --exclude-standard |
        tar --create --null --files-from=- --mtime=2000-01-01 | tar --extract -C "$home/checkout"
    cd "$home/checkout"
    local sources
    sources=$(find setup.py src geodcore -name setup.py -o -name '*.pyx' -o -name '*.pxd' \
        -o -name '*.h' | sort | xargs sha256sum)
    [ "$(cat build/sources 2> /dev/null)" = "$sources" ] || rm -rf build
    mkdir -p build && echo "$sources" > build/sources
    find build -path 'build/lib.*' -type f ! -name '*.pyd' -delete
    LINUX_ZIG="$home/linux/bin/python -m ziglang" \
        windows_python -m pip wheel --quiet --no-index --no-deps --no-build-isolation -w dist .
    rm -rf geodcore/__init__.py geodcore.egg-info
    windows_python -m pip install --quiet --no-index --no-deps --force-reinstall \
        --no-warn-script-location dist/geodcore-*-win_amd64.whl
    du --bytes "$PWD"/dist/*.whl
}

windows() {
    install_wheel
    wine "$python/Scripts/geodcore.exe" info < /dev/null 2>&1 | cat
    # Wine's drive Z: is the root.
    export GEODCORE_GRID_DIR=Z:${GEODCORE_GRID_DIR:-/usr/share/proj}
    [ -z "${GEODCORE_REFERENCE_DIR:-}" ] || export GEODCORE_REFERENCE_DIR=Z:$GEODCORE_REFERENCE_DIR
    # These build extension modules of their own, with MSVC.
    local need_msvc=(from_c from_cython memoryviews_from_cython a_handle_keeps)
    local without=--deselect=tests/engine/test_embedding.py::test_
    windows_python -m pytest -q "${need_msvc[@]/#/$without}" "$@"
    [ $# != 0 ] || GEODCORE_SIMD=baseline windows_python -m pytest -q tests/test_{papers,reference}.py
}

# LINUX_PYTHON has geodcore built for Linux. By default it is that of `make test`.
windows_speed() {
    local linux=${LINUX_PYTHON:-$PWD/.venv-test/bin/python} times=()
    [ -x "$linux" ] || { echo "there is no $linux: run make test, or set LINUX_PYTHON" >&2; exit 2; }
    install_wheel
    for _ in 1 2 3; do  # in turns, so that both meet the same load
        times+=("$("$linux" tools/wine/speed.py)" "$(windows_python tools/wine/speed.py)")
    done
    "$linux" tools/wine/speed.py "${times[@]}"
}
