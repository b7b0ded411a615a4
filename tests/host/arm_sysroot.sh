# shellcheck shell=bash
# Sourced by arm.sh, after scripts/setup.sh: unpacks Debian's arm64 libraries into a folder.
# apt gets a state of its own, so the machine's packages and architectures stay as they are.

# Takes a folder for apt, then packages. Leaves them, and all they need, in its `archives`.
download_for_arm() (
  local state=$1 package names=()
  shift
  mkdir -p "$state"/{lists,archives}/partial
  : >"$state/status"
  export APT_CONFIG=$state/apt.conf
  cat >"$APT_CONFIG" <<END
APT::Architecture "arm64";
APT::Architectures { "arm64"; };
APT::Sandbox::User "$(id -un)";
Acquire::Languages "none";
Dir::State "$state";
Dir::State::status "$state/status";
Dir::Cache "$state";
#clear APT::Update;
#clear DPkg;
END
  # -c reads the file once more, last of all, which drops the machine's own hooks.
  apt-get -c "$APT_CONFIG" update -qq </dev/null
  for package in "$@"; do
    names+=("$(first_available "$package")")
  done
  apt-get -c "$APT_CONFIG" install --download-only -y -qq --no-install-recommends "${names[@]}" </dev/null
)

# Takes the folder, then packages. Does nothing if it already holds just those.
make_sysroot() {
  local sysroot=$1 archive link
  shift
  [[ -f $sysroot/packages && $(<"$sysroot/packages") == "$*" ]] && return
  echo "Unpacking for arm64: $*" >&2
  rm -rf "$sysroot"
  download_for_arm "$sysroot/apt" "$@" >&2
  for archive in "$sysroot"/apt/archives/*.deb; do
    dpkg-deb --extract "$archive" "$sysroot"
  done
  rm -rf "$sysroot/apt"
  # An absolute link would lead to the machine's own files.
  find "$sysroot" -type l -lname '/*' | while read -r link; do
    ln -sfn "$sysroot$(readlink "$link")" "$link"
  done
  echo "$*" >"$sysroot/packages"
}
