#!/bin/sh
# Gets the dependencies, builds, and hands over to `nds-thumb install` or `uninstall`, where the logic is.
set -eu

usage() {
  cat <<'TEXT'
Usage: ./install.sh [--uninstall] [options]

Builds nds-thumb and registers it with your file manager. It needs Node 20 or
later, and asks for sudo only to copy into /usr/local.

  --user               install in your home folder, with no root
  --prefix DIR         install under DIR, in place of /usr/local
  --force              register it even where Nautilus cannot run it
  --file-manager NAME  the one in use, if not the desktop's default
  --uninstall          remove what was installed; needs no build or network
  -h, --help           show this help

With DESTDIR set, the files are staged in that folder.
TEXT
}

fail() {
  printf 'install.sh: %s\n' "$1" | tr -d '\000-\011\013-\037' >&2
  exit "${2:-1}"
}

home_of() {
  getent passwd "$1" | cut -d: -f6
}

# As root, runs a command as the owner of a path, so that nothing of root's is left there.
as_owner_of() {
  uid=$(stat -Lc %u "$1") gid=$(stat -Lc %g "$1")
  shift
  if [ "$(id -u)" != 0 ]; then
    "$@"
  elif [ "$uid" != 0 ]; then
    setpriv --reuid "$uid" --regid "$gid" --clear-groups env -u XDG_CACHE_HOME HOME="$(home_of "$uid")" "$@"
  elif [ -n "${SUDO_UID:-}" ]; then
    env -u XDG_CACHE_HOME HOME="$(home_of 0)" "$@"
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
    case $([ -x "$node" ] && "$node" --version) in
      v[2-9][0-9].* | v[1-9][0-9][0-9].*) return ;;
    esac
  done
  fail "Node 20 or later is needed: get it from your distribution's nodejs and npm packages, nvm or https://nodejs.org"
}

in_checkout() {
  (cd "$checkout" && as_owner_of . env PATH="$(dirname "$node"):$PATH" "$@")
}

build() {
  in_checkout sh -c 'command -v npm' >/dev/null || fail "npm is needed: install your distribution's npm package"
  echo "Fetching dependencies and building; the first time takes a minute or two."
  if [ -z "$(find "$checkout/node_modules/.package-lock.json" -newer "$checkout/package-lock.json" 2>/dev/null)" ]; then
    in_checkout npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error >/dev/null ||
      fail "the dependencies could not be fetched"
  fi
  in_checkout npm run --silent build || fail "the build failed"
}

# A fresh clone has no build, but an install has its own copy of the program.
uninstall_with_copy() {
  top=${DESTDIR:-}$1
  shift
  [ -f "$top/lib/nds-thumb/install.json" ] || return 0
  found=1
  if [ -f "$top/lib/nds-thumb/$bundle" ]; then
    find_node
    as_owner_of "$top/lib/nds-thumb" "$node" "$top/lib/nds-thumb/$bundle" uninstall "$@"
  elif [ -x "$top/bin/nds-thumb" ]; then
    as_owner_of "$top/lib/nds-thumb" "$top/bin/nds-thumb" uninstall "$@"
  else
    fail "$top: the install there is incomplete; install again, then uninstall"
  fi
}

checkout=$(CDPATH='' cd -- "$(dirname -- "$0")" && pwd)
bundle=dist/nds-thumb.cjs
user_home=${HOME:-}
[ "$(id -u)" != 0 ] || [ -z "${SUDO_UID:-}" ] || user_home=$(home_of "$SUDO_UID")

# Checks the options before the long build, and leaves all but --uninstall in "$@".
action=install prefix='' user='' awaited=''
for arg; do
  shift
  case $awaited$arg in
    --prefix=*) prefix=${arg#--prefix=} awaited='' ;;
    --file-manager=*) awaited='' ;;
    --prefix | --file-manager) awaited=$arg= ;;
    --user) user=1 ;;
    --force) ;;
    --uninstall) action=uninstall && continue ;;
    -h | --help) usage && exit ;;
    *) fail "unknown option $arg; see --help" 2 ;;
  esac
  set -- "$@" "$arg"
done
[ -z "$awaited" ] || fail "${awaited%=} needs a value" 2

if [ $action = uninstall ] && [ ! -f "$checkout/$bundle" ]; then
  found=''
  [ -n "$user" ] || uninstall_with_copy "${prefix:-/usr/local}" --prefix "${prefix:-/usr/local}"
  [ -n "$prefix" ] || uninstall_with_copy "$user_home/.local" --user
  [ -n "$found" ] || echo "nds-thumb is not installed."
  exit
fi

find_node
if [ $action = install ]; then
  build
  if ! in_checkout npm run --silent build:native; then
    echo "Falling back on the standalone executable, which is slower to start."
    in_checkout npm run --silent build:standalone && exec "$checkout/dist/nds-thumb-standalone" install "$@"
    echo "Falling back on running under Node."
  fi
fi
exec "$node" "$checkout/$bundle" $action "$@"
