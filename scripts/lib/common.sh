# What the scripts share. Sourcing it moves to the project's root.

cd "$(dirname "${BASH_SOURCE[0]}")/../.."
target_dir=${CARGO_TARGET_DIR:-$PWD/target}

as_root() {
    if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

# Installs Debian packages, unless all are there already.
need_packages() {
    dpkg -s "$@" &>/dev/null && return
    as_root apt-get update
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends "$@"
}

is_debian() { grep -qsx ID=debian /etc/os-release; }

need_nightly() {
    rustup run nightly rustc --version &>/dev/null || rustup toolchain install nightly --profile minimal
}

# Sets cargo up to build for aarch64 Linux, from rustup's standard library or else Debian's.
need_aarch64() {
    aarch64=aarch64-unknown-linux-gnu
    [[ $(uname -m) == aarch64 ]] && return
    need_packages gcc-aarch64-linux-gnu libc6-dev-arm64-cross
    export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc
    [[ -d $(rustc --print target-libdir --target $aarch64) ]] && return
    if [[ ! -x /usr/bin/rustc || ! -d /usr/lib/rustlib/$aarch64 ]]; then
        rustup target add $aarch64 && return
        as_root dpkg --add-architecture arm64
        need_packages rustc-web libstd-rust-web-dev:arm64
    fi
    export RUSTC=/usr/bin/rustc RUSTDOC=/usr/bin/rustdoc
}

# Sets `guest` to a folder with Debian's `linux` and a static `busybox` for an architecture. They are
# unpacked, not installed.
need_guest() {
    local arch=$1 linux deb
    guest=$target_dir/guest-$arch
    [[ -f $guest/linux ]] && return
    is_debian || { echo "The guest is made of Debian's packages; run this in a container such as rust:1-bookworm." >&2; exit 2; }
    [[ $arch == "$(dpkg --print-architecture)" ]] || as_root dpkg --add-architecture "$arch"
    as_root apt-get update
    rm -rf "$guest" && mkdir -p "$guest/debs"
    linux=$(apt-cache depends "linux-image-cloud-$arch:$arch" | awk '/Depends:/ && !seen++ { print $2 }')
    (cd "$guest/debs" && apt-get download "${linux%:*}:$arch" "busybox-static:$arch")
    for deb in "$guest"/debs/*.deb; do dpkg-deb -x "$deb" "$guest/debs"; done
    find "$guest/debs" -path '*/bin/busybox' -exec mv {} "$guest" \;
    mv "$guest"/debs/boot/vmlinuz-* "$guest/linux"
    rm -r "$guest/debs"
}
