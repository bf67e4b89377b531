# shellcheck shell=bash
# shellcheck disable=SC2034
# What run, run-tests and the checks share: the Debian packages, and the build in build/.
# Its messages go to standard error.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd -P)
jobs=$(getconf _NPROCESSORS_ONLN)
cache_root=${XDG_CACHE_HOME:-${HOME:-/tmp}/.cache}/scenesound

product_packages=(
    g++ cmake ninja-build pkg-config ccache
    libavcodec-dev libavformat-dev libavutil-dev libswresample-dev
    libcli11-dev libeigen3-dev libhwy-dev libopenal-dev libtsl-ordered-map-dev libxml2-dev
    libicu-dev nlohmann-json3-dev zlib1g-dev libembree-dev
    duktape-dev libcurl4-openssl-dev ca-certificates libfluidsynth-dev timgm6mb-soundfont
    libcairo2-dev fonts-dejavu-core libqhull-dev libnetcdf-dev libmysofa1 libjack-jackd2-dev
    libsdl2-dev libepoxy-dev libglu1-mesa-dev libimgui-dev libfontconfig-dev libswscale-dev
    libgl1 libgl1-mesa-dri fonts-liberation2 liblo-dev libre-dev libgstreamer-plugins-base1.0-dev
)
test_packages=(
    doctest-dev libbenchmark-dev libcpp-httplib-dev openssl jackd2 libmysofa-dev xvfb xdotool
    ffmpeg liblo-tools baresip-core sip-tester libgstrtspserver-1.0-dev
    gstreamer1.0-plugins-base gstreamer1.0-plugins-good
)
packaging_packages=(dpkg-dev file git ffmpeg man-db desktop-file-utils shared-mime-info)

# Installs those of the named packages that are missing.
install_packages() {
    if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
        if [[ ! -x $root/build/bin/scenesound ]]; then
            echo "This system has no apt. The build needs what Debian calls: $*" >&2
        fi
        return
    fi

    local states missing=() package
    states=$(dpkg-query --show --showformat=' ${Package}=${db:Status-Status} ' "$@" 2>/dev/null || true)
    for package in "$@"; do
        [[ $states == *" $package=installed "* ]] || missing+=("$package")
    done
    ((${#missing[@]} > 0)) || return 0

    local as_root=()
    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            [[ ${missing[*]} != ccache ]] || return 0 # It only saves time.
            echo "Packages are missing, and there is no sudo. As root, run:" >&2
            echo "    apt-get update && apt-get install ${missing[*]}" >&2
            return 1
        fi
        as_root=(sudo)
    fi

    # One broken package source need not stop the rest, so a failed update is no failure.
    echo "Installing ${missing[*]}" >&2
    "${as_root[@]}" apt-get update -qq >&2 </dev/null || true
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -qq -y --no-install-recommends "${missing[@]}" >&2 </dev/null
}

# Writes the checkout's files to standard output, with the changes that are not committed yet.
checkout_as_tar() {
    git -C "$root" ls-files -z --cached --others --exclude-standard |
        tar -C "$root" --null --ignore-failed-read --owner=0 --group=0 -T - -c
}

# Usage: configure [CMAKE_OPTION...]
configure() {
    local cache=$root/build/CMakeCache.txt first_options=()

    # A build directory that was copied along with the sources still points at the old ones.
    if [[ -f $cache ]] && ! grep -qxF "CMAKE_HOME_DIRECTORY:INTERNAL=$root" "$cache"; then
        rm -r "$cache" "$root/build/CMakeFiles"
    fi
    if [[ ! -f $cache ]]; then
        first_options=(-G Ninja)
    elif (($# == 0)) && [[ -f $root/build/build.ninja || -f $root/build/Makefile ]]; then
        return
    fi
    cmake -S "$root" -B "$root/build" --log-level=WARNING "${first_options[@]}" "$@" >&2
}

# Usage: build TARGET [CMAKE_OPTION...]
# Says nothing when all is up to date. Commands that start at once take turns.
build() {
    local target=$1
    shift
    mkdir -p "$root/build"
    (
        if command -v flock >/dev/null; then
            flock 9
        fi
        configure "$@"
        cmake --build "$root/build" --target "$target" --parallel "$jobs" |
            { grep --line-buffered -v '^ninja: no work to do' || true; } >&2
    ) 9>"$root/build/.lock" </dev/null
}
