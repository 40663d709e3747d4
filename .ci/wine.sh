# A private Wine, in the target folder. Source this from the repository's root.
source .ci/debian.sh
install_packages gcc-mingw-w64-x86-64 wine wine64
WINEPREFIX=$(realpath -m "${CARGO_TARGET_DIR:-target}/wine")
export WINEPREFIX WINEDEBUG=-all LC_ALL=C.UTF-8 CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUNNER=wine
mkdir -p "$WINEPREFIX"
[ -d "$WINEPREFIX/drive_c" ] || env -u DISPLAY wineboot --init >/dev/null 2>&1

# Wine 8 lacks the library from which Rust's own takes random numbers, so it gets a stand-in.
random_library=$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll
[ -e "$random_library" ] || x86_64-w64-mingw32-gcc -shared -o "$random_library" -x c - -ladvapi32 <<'C'
#include <windows.h>
#include <ntsecapi.h>
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE data, SIZE_T size) { return RtlGenRandom(data, size); }
C
