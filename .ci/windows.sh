# Building for Windows on Debian or Ubuntu. Source this from the repository's root.
source .ci/debian.sh
windows_target=x86_64-pc-windows-gnu

# Runs a command of cargo for Windows. Where rustup cannot add the target, Debian's compiler builds
# the standard library from its source.
windows_cargo() {
    install_packages gcc-mingw-w64-x86-64 >&2
    if rustup target add $windows_target >/dev/null 2>&1; then
        cargo "$1" --locked --target $windows_target "${@:2}"
    else
        install_packages rustc-web cargo-web rust-web-src >&2
        RUSTC=/usr/bin/rustc RUSTDOC=/usr/bin/rustdoc RUSTC_BOOTSTRAP=1 \
            /usr/bin/cargo "$1" --locked -Zbuild-std --target $windows_target "${@:2}"
    fi
}
