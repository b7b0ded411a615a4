#!/usr/bin/env bash
# For scripts/test --arm [CTEST OPTIONS]: builds for aarch64, and runs tests under qemu.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/../../scripts/setup.sh"
# shellcheck source=tests/host/arm_sysroot.sh
source "$root/tests/host/arm_sysroot.sh"

if [[ $(dpkg --print-architecture 2>/dev/null) != amd64 ]]; then
  echo "scripts/test --arm needs Debian on x86-64. On an ARM machine, run scripts/test." >&2
  exit 1
fi

packages[arm]="gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user"
install_packages build arm

libraries=(libcmocka-dev lua-unit)
for package in ${packages[build]}; do
  [[ $package != lib* && $package != lua-* && $package != *-dev ]] || libraries+=("$package")
done
make_sysroot "$root/build-arm/sysroot" "${libraries[@]}"

build build
build build-arm -DROOMGEN_TESTS=ON -DROOMGEN_WERROR=ON -DROOMGEN_ON_X86="$root/build/roomgen" \
  -DCMAKE_TOOLCHAIN_FILE="$root/tests/host/arm_toolchain.cmake"
cd "$root/build-arm"
exec ctest --output-on-failure --no-tests=error -j "$(nproc)" "$@"
