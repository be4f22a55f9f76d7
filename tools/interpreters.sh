# Other Pythons for portability.sh, from Debian's archive and conda-forge. Each function prints a
# path, and keeps what it made in the user's cache. Nothing is installed on the system.
cache=${XDG_CACHE_HOME:-$HOME/.cache}/geodcore

# apt-get with a state of its own in the current folder, as on a machine with nothing installed.
private_apt() {
    mkdir -p apt/lists/partial apt/archives/partial
    touch apt/status
    apt-get -qq -o Dir::State="$PWD/apt" -o Dir::State::status="$PWD/apt/status" \
        -o Dir::Cache="$PWD/apt" -o APT::Sandbox::User="$(id -un)" "$@"
}

# debian_root ARCHITECTURE PACKAGE...: a folder with Debian's Python, NumPy and these, unpacked.
debian_root() (
    set -e
    mkdir -p "$cache/$1" && cd "$cache/$1"
    if [ ! -e ready ]; then
        as_other=(-o APT::Architecture="$1" -o APT::Architectures="$1")
        private_apt "${as_other[@]}" update || true  # other sources than Debian's may lack it
        private_apt "${as_other[@]}" install --yes --download-only --no-install-recommends \
            python3-numpy libpython3-dev "${@:2}"
        for package in apt/archives/*.deb; do dpkg --extract "$package" root; done
        touch ready
    fi >&2
    echo "$PWD/root"
)

# debian_source PACKAGE RELEASE: unpacks the upstream source in the current folder.
debian_source() {
    mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' 'Label: Debian')
    key=/usr/share/keyrings/debian-archive-keyring.gpg
    echo "deb-src [signed-by=$key] ${mirror%%$'\n'*} $2 main" > sources.list
    sources=(-o Dir::Etc::sourcelist="$PWD/sources.list" -o Dir::Etc::sourceparts=-)
    private_apt "${sources[@]}" update
    private_apt "${sources[@]}" source --download-only "$1"
    tar -xf "$1"_*.orig.tar.*[z2]
}

# A prefix with a static zlib for musl, which the built-in geoid needs.
musl_zlib() (
    set -e
    mkdir -p "$cache/musl-zlib" && cd "$cache/musl-zlib"
    if [ ! -e lib/libz.a ]; then
        debian_source zlib bookworm
        (cd zlib-*/ && CC=musl-gcc CFLAGS="-O2 -fPIC" ./configure --static --prefix="$OLDPWD")
        make --quiet -C zlib-*/ install
    fi >&2
    echo "$PWD"
)

# cpython NAME OPTION...: CPython 3.13, built from Debian 13's source with these options.
cpython() (
    set -e
    mkdir -p "$cache/$1" && cd "$cache/$1"
    if [ ! -e ready ]; then
        debian_source python3.13 trixie
        cd Python-3.13*/
        sed -i 's/$CC --print-multiarch/true/' configure  # musl-gcc would name glibc's
        ./configure --quiet --prefix="$OLDPWD/python" --without-ensurepip --disable-test-modules \
            OPT="-O1 -DNDEBUG" "${@:2}"
        make --quiet -j"$(nproc)"
        make --quiet install
        cd .. && touch ready
    fi >&2
    echo "$PWD/python/bin/python3"
)

# conda_python PLATFORM VERSION: conda-forge's CPython for another system, unpacked.
conda_python() (
    set -e
    if [ ! -e "$cache/$1-$2/ready" ]; then
        rm -rf "$cache/$1-$2"
        micromamba create --quiet --yes --prefix "$cache/$1-$2" --platform "$1" \
            --channel conda-forge --override-channels "python=$2"
        touch "$cache/$1-$2/ready"
    fi >&2
    echo "$cache/$1-$2"
)

# Not a path: the release of ziglang that setup.py asks for.
zig_requirement() { sed -n 's/^ZIG = "\(.*\)"$/\1/p' setup.py; }
