#!/bin/sh
# Checks, builds in a temporary folder, and hands over to `nds-thumb install` or `uninstall`, where the logic is.
set -eu

FILE_MANAGERS='nautilus nemo caja thunar pcmanfm pcmanfm-qt dolphin'
BUNDLE=dist/nds-thumb.cjs
BUILD_MEGABYTES=600

usage() {
  cat <<'TEXT'
Usage: ./install.sh [--uninstall] [options]

Builds nds-thumb and registers it with your file manager. It needs Node 18.19
or later with npm, and asks for sudo only to copy into /usr/local.

  --user               install in your home folder, with no root
  --prefix DIR         install under DIR, in place of /usr/local
  --archives KIND      which archives get icons: none, zip (the default) or all
  --force              register the fastest program even if a sandbox cannot run it
  --file-manager NAME  the one in use, if not the desktop's default
  --uninstall          remove what was installed; needs no Node or network
  -h, --help           show this help

With DESTDIR set, the files are staged in that folder.
TEXT
}

say() {
  printf '%s\n' "$1" | tr -d '\000-\011\013-\037'
}

fail() {
  say "install.sh: $1" >&2
  exit "${2:-1}"
}

check_choice() {
  for choice in $3; do [ "$2" != "$choice" ] || return 0; done
  fail "$1 takes one of these, and not '$2': $3" 2
}

home_of() {
  getent passwd "$1" | cut -d: -f6
}

# As root, runs a command as the owner of a path, so that root does nothing there that the owner could not.
as_owner_of() {
  uid=$(stat -Lc %u "$1") gid=$(stat -Lc %g "$1")
  shift
  if [ "$(id -u)" = 0 ] && [ "$uid" != 0 ]; then
    setpriv --reuid "$uid" --regid "$gid" --clear-groups env -u XDG_CACHE_HOME HOME="$(home_of "$uid")" "$@"
  else
    "$@"
  fi
}

# sudo resets PATH, so the folders of the usual version managers are tried as well.
find_node() {
  for node in "$(command -v node || :)" "$(command -v nodejs || :)" \
    "$user_home"/.nvm/versions/node/*/bin/node "$user_home"/.config/nvm/versions/node/*/bin/node \
    "$user_home"/.local/share/fnm/node-versions/*/installation/bin/node "$user_home"/.volta/tools/image/node/*/bin/node \
    "$user_home"/.asdf/installs/nodejs/*/bin/node "$user_home"/.local/share/mise/installs/node/*/bin/node; do
    case $([ -x "$node" ] && "$node" --version 2>/dev/null) in
      v18.19.* | v18.2[0-9].* | v19.* | v[2-9][0-9].* | v[1-9][0-9][0-9].*) return ;;
    esac
  done
  return 1
}

is_writable() {
  place=$1
  until [ -e "$place" ]; do place=$(dirname -- "$place"); done
  [ -d "$place" ] && [ -w "$place" ]
}

# After is_writable has said no.
sudo_would_help() {
  [ -z "$destdir" ] && [ "$(id -u)" != 0 ] && [ "$(stat -Lc %u "$place")" = 0 ] && command -v sudo >/dev/null
}

# A plain install falls back on the home folder, so it fails only where that is shut too.
check_destination() {
  if [ -n "$prefix" ]; then
    is_writable "$destdir$prefix" || { sudo_would_help && sudo test -d "$place" -a -w "$place"; } ||
      fail "$destdir$prefix: cannot write there; choose another --prefix, or use --user"
  elif [ -n "$user" ] || ! { is_writable "$destdir/usr/local" || sudo_would_help; }; then
    for folder in "$user_home/.local" "$user_data"; do
      is_writable "$destdir$folder" || fail "$destdir$folder: cannot write there; choose a --prefix"
    done
  fi
}

# /tmp may be small, or forbid running programs.
make_build_folder() {
  for top in "${TMPDIR:-/tmp}" /var/tmp "$checkout"; do
    work=$(mktemp -d "$top/nds-thumb-build.XXXXXX" 2>/dev/null) || continue
    work=$(realpath -- "$work")
    free=$(df -Pm "$work" | awk 'NR == 2 { print $4 }')
    : >"$work/probe" && chmod +x "$work/probe" && [ -x "$work/probe" ] && [ "$free" -ge $BUILD_MEGABYTES ] && return
    rm -rf "$work"
  done
  fail "no temporary folder has $BUILD_MEGABYTES MB free and lets programs run; set TMPDIR to one that does"
}

# A compiler can be there without the C library's files, so it has to link something.
find_linker() {
  for linker in ${CC:-cc gcc clang}; do
    echo 'int main(void) { return 0; }' | "$linker" -x c -o "$work/probe" - 2>/dev/null && return
  done
  return 1
}

build() {
  native=''
  if [ "$(uname -m)" != x86_64 ] && [ "$(uname -m)" != aarch64 ]; then
    echo "The native thumbnailer cannot be built for this processor, so a slower one will do."
  elif find_linker; then
    native=native
  else
    echo "There is no linker, so a slower thumbnailer will do. With gcc and libc6-dev it takes 2 ms a ROM, not 100."
  fi
  tar -cC "$checkout" --exclude=node_modules LICENSE package.json package-lock.json tsconfig.json data packaging src |
    tar -xC "$work" --no-same-owner || fail "$checkout: this copy of nds-thumb is incomplete; download it again"
  chmod -R a+rX,u+w "$work"
  [ -z "$sudoer" ] || chown -R "$sudoer:${SUDO_GID:-$sudoer}" "$work"
  (cd "$work" && umask 022 && as_owner_of . env PATH="$(dirname "$node"):$PATH" CC="${linker:-}" \
    sh packaging/light-build.sh $native)
}

# A release whose record has no mimeFiles needs Node 20.
can_run_copy() {
  grep -q '"mimeFiles"' "$lib/install.json" || "$node" --version | grep -qv '^v1[89]\.'
}

# uninstall_from PREFIX DATA OPTION...: an install has its own copy of the program, so this needs no build.
# That copy is a bundle, or the standalone executable; where neither can run, the record is enough.
uninstall_from() {
  top=$1 data=$2 lib=$destdir$1/lib/nds-thumb
  shift 2
  [ -f "$lib/install.json" ] || return 0
  found=1
  if [ -f "$lib/$BUNDLE" ] && find_node && can_run_copy; then
    as_owner_of "$lib" "$node" "$lib/$BUNDLE" uninstall "$@"
  elif [ ! -f "$lib/$BUNDLE" ] && [ "$(head -c 4 "$destdir$top/bin/nds-thumb" 2>/dev/null | tail -c 3)" = ELF ]; then
    as_owner_of "$lib" "$destdir$top/bin/nds-thumb" uninstall "$@"
  else
    set -- sh -c "$(cat "$checkout/data/remove.sh")" install.sh "$top" "$data" "$destdir"
    is_writable "$lib" || { sudo_would_help && set -- sudo "$@"; } || fail "$destdir$top: only its owner or root can uninstall"
    as_owner_of "$lib" "$@"
    say "Removed nds-thumb from $destdir$top."
  fi
}

checkout=$(CDPATH='' cd -- "$(dirname -- "$0")" && pwd)
destdir=${DESTDIR:+$(realpath -ms -- "$DESTDIR")}
user_home=${HOME:-} sudoer=''
[ "$(id -u)" != 0 ] || sudoer=${SUDO_UID:-}
[ -z "$sudoer" ] || user_home=$(home_of "$sudoer")
case ${XDG_DATA_HOME:-} in /*) user_data=${XDG_DATA_HOME%/} ;; *) user_data=$user_home/.local/share ;; esac

# Leaves all but --uninstall in "$@".
action=install prefix='' user='' awaited=''
for arg; do
  shift
  option=$awaited$arg awaited=''
  case $option in
    --prefix=?*) prefix=$(realpath -ms -- "${option#*=}") ;;
    --archives=*) check_choice --archives "${option#*=}" 'none zip all' ;;
    --file-manager=*) check_choice --file-manager "${option#*=}" "$FILE_MANAGERS" ;;
    --prefix | --archives | --file-manager) awaited=$arg= ;;
    --prefix=) fail "--prefix needs a value" 2 ;;
    --user) user=1 ;;
    --force) ;;
    --uninstall) action=uninstall && continue ;;
    -h | --help) usage && exit ;;
    *) fail "unknown option $arg; see --help" 2 ;;
  esac
  set -- "$@" "$arg"
done
[ -z "$awaited" ] || fail "${awaited%=} needs a value" 2
[ -z "$user" ] || [ -z "$prefix" ] || fail "--user and --prefix cannot be used together" 2

if [ $action = uninstall ]; then
  found='' system=${prefix:-/usr/local}
  [ -n "$user" ] || uninstall_from "$system" "$system/share" --prefix "$system"
  [ -n "$prefix" ] || uninstall_from "$user_home/.local" "$user_data" --user
  [ -n "$found" ] || echo "nds-thumb is not installed."
  exit
fi

find_node || fail "Node 18.19 or later is needed: get the nodejs and npm packages, or if they are older, use nvm or https://nodejs.org"
PATH=$(dirname "$node"):$PATH command -v npm >/dev/null || fail "npm is needed: install your distribution's npm package"
check_destination
work=''
trap 'rm -rf "$work"' EXIT
trap 'exit 130' HUP INT TERM
make_build_folder
build
echo "Installing."
"$node" "$work/$BUNDLE" install "$@"
