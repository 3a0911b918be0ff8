#!/bin/sh
# Checks, builds in a temporary folder, and hands over to `nds-thumb install` or `uninstall`, where the logic is.
set -eu

# A test holds this list to the profiles in src/file-managers/.
FILE_MANAGERS='nautilus nemo caja thunar pcmanfm pcmanfm-qt dolphin cosmic-files'
BUNDLE=dist/nds-thumb.cjs
BUILD_MEGABYTES=600
# The tests move the system's folders, to keep away from real installs.
SYSTEM_ROOT=${NDS_THUMB_TEST_ROOT:-}
SYSTEM_PREFIX=$SYSTEM_ROOT/usr/local

usage() {
  cat <<'TEXT'
Usage: ./install.sh [--uninstall] [options]

Builds nds-thumb and registers it with your file manager. It needs Node 18.19
or later with npm, and uses sudo or doas only to copy into /usr/local.
Options that you gave to an earlier install are kept, unless you give others.

  --user               install in your home folder, with no root
  --prefix DIR         install under DIR, in place of /usr/local
  --archives KIND      which archives get icons: none, zip (the default) or all
  --background COLOR   fill transparent parts: white, black, #RRGGBB or none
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
  given=$(printf '%s' "$2" | tr 'A-Z ' 'a-z-')
  for choice in $3; do [ "$given" != "$choice" ] || return 0; done
  fail "$1 takes one of these, and not '$2': $3" 2
}

absolute() {
  case $1 in /*) printf '%s' "$1" ;; *) printf '%s' "$PWD/$1" ;; esac
}

# As root, runs a command as the owner of a path, so that root does nothing there that the owner could not.
as_owner_of() {
  uid=$(stat -Lc %u "$1") gid=$(stat -Lc %g "$1") owner=$(stat -Lc %U "$1")
  shift
  if [ "$(id -u)" != 0 ] || [ "$uid" = 0 ]; then
    "$@"
  # By its path, because busybox has a setpriv of its own that cannot change the user.
  elif /usr/bin/setpriv --reuid 0 true 2>/dev/null; then
    /usr/bin/setpriv --reuid "$uid" --regid "$gid" --clear-groups env -u XDG_CACHE_HOME HOME="$(home_of "$owner")" "$@"
  else
    # shellcheck disable=SC2016 # that shell expands it
    su -s /bin/sh -c 'exec "$0" "$@"' -- "$owner" env -u XDG_CACHE_HOME "$@"
  fi
}

home_of() {
  case $1 in *[!A-Za-z0-9_.@-]*) ;; *) eval "printf '%s' ~$1" ;; esac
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
root_would_help() {
  [ -z "$destdir" ] && [ "$(id -u)" != 0 ] && [ "$(stat -Lc %u "$place")" = 0 ] && [ -n "$sudo" ]
}

is_read_only() {
  top=$(df -P "$place" | awk 'NR == 2 { print $6 }')
  awk -v top="$top" '$2 == top { last = $4 } END { exit last !~ /^ro(,|$)/ }' /proc/self/mounts
}

# Sets $obstacle if PREFIX cannot be changed. sudo remembers a password, so it asks now, while the user is watching.
# doas does not, so it asks only after the build.
find_obstacle() {
  obstacle=''
  if is_writable "$destdir$1"; then
    return
  elif [ -d "$place" ] && is_read_only; then
    obstacle='is read-only'
  elif [ ! -d "$place" ] || ! root_would_help; then
    obstacle='cannot be changed by you'
  elif [ "$sudo" = sudo ] && ! sudo -p "Password for %p, to change $1: " true; then
    obstacle='needs root, and sudo did not give it'
  fi
}

# A plain install falls back on the home folder, so it fails only where that is shut too.
check_destination() {
  [ -n "$user" ] || find_obstacle "${prefix:-$SYSTEM_PREFIX}"
  [ -n "$user$obstacle" ] || return 0
  [ -z "$prefix" ] || fail "$destdir$prefix: cannot write there, as it $obstacle; choose another --prefix, or use --user"
  for folder in "$user_home/.local" "$user_data"; do
    is_writable "$destdir$folder" || fail "$destdir$folder: cannot write there; choose a --prefix"
  done
  [ -z "$obstacle" ] || echo "$SYSTEM_PREFIX $obstacle, so nds-thumb is installed for you alone."
}

# /tmp may be small, or forbid running programs.
make_build_folder() {
  for top in "${TMPDIR:-/tmp}" /var/tmp "$checkout"; do
    work=$(mktemp -d "$(absolute "$top")/nds-thumb-build.XXXXXX" 2>/dev/null) || continue
    free=$(df -Pk "$work" | awk 'NR == 2 { printf "%d", $4 / 1024 }')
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
    echo "The native thumbnailer cannot be built for this processor, so a slower one will be installed."
  elif find_linker; then
    native=native
  else
    echo "There is no linker, so a slower thumbnailer will be installed. With gcc and libc6-dev, an icon takes 2 ms in place of 100 ms."
  fi
  (cd "$checkout" && cp -R LICENSE package.json package-lock.json tsconfig.json data src "$work" &&
    mkdir "$work/packaging" && cp -R packaging/*.* packaging/tools "$work/packaging") ||
    fail "$checkout: this copy of nds-thumb is incomplete; download it again"
  chmod -R a+rX,u+w "$work"
  [ -z "$person" ] || chown -R "$(id -u "$person"):$(id -g "$person")" "$work"
  (cd "$work" && umask 022 && as_owner_of . env PATH="$(dirname "$node"):$PATH" CC="${linker:-}" \
    sh packaging/light-build.sh $native)
}

# has_working_uninstaller PREFIX: 1.0.0, which noted no release, fails on Node 18. Before 1.3.0, the command of a moved
# install would change the old place.
has_working_uninstaller() {
  record=$destdir$1/lib/nds-thumb/install.json
  case $(grep -s '"release":' "$record") in
    '' | *'"1.0.'*) return 1 ;;
    *'"1.'[12].*) grep -qF "\"$1/bin/nds-thumb" "$record" ;;
  esac
}

# uninstall_from PREFIX DATA OPTION...: the installed command also tidies the thumbnail cache. Where it cannot run, the
# script that it would call is enough.
uninstall_from() {
  top=$1 data=$2 lib=$destdir$1/lib/nds-thumb command=$destdir$1/bin/nds-thumb
  shift 2
  [ -e "$lib" ] || [ -e "$destdir$data/thumbnailers/nds-icon-thumbnailer.thumbnailer" ] || return 0
  found=1
  is_writable "$lib" || root_would_help || fail "$destdir$top: only its owner or root can uninstall"
  if has_working_uninstaller "$top" && as_owner_of "$place" "$command" --version >/dev/null 2>&1; then
    set -- "$command" uninstall "$@"
  else
    set -- sh -c "$(cat "$checkout/data/remove.sh")" install.sh "$top" "$data" "$destdir"
    [ -w "$place" ] || set -- "$sudo" "$@"
  fi
  as_owner_of "$place" "$@" || status=1
}

checkout=$(CDPATH='' cd -- "$(dirname -- "$0")" && pwd)
destdir=${DESTDIR:+$(absolute "$DESTDIR")}
sudo='' person='' user_home=${SNAP_REAL_HOME:-${HOME:-}}
for name in doas sudo; do ! command -v $name >/dev/null || sudo=$name; done
[ "$(id -u)" != 0 ] || person=${SUDO_USER:-${DOAS_USER:-}}
[ -z "$person" ] || user_home=$(home_of "$person")
user_data=$user_home/.local/share
# The terminal of a snap points the variable to where no desktop looks.
case ${XDG_DATA_HOME:-} in "$user_home"/snap/*) ;; /*) user_data=${XDG_DATA_HOME%/} ;; esac

# Leaves all but --uninstall in "$@".
action=install prefix='' user='' awaited='' obstacle=''
for arg; do
  shift
  option=$awaited$arg awaited=''
  case $option in
    --prefix=?*) prefix=$(absolute "${option#*=}") ;;
    --archives=*) check_choice --archives "${option#*=}" 'none zip all' ;;
    --file-manager=*) check_choice --file-manager "${option#*=}" "$FILE_MANAGERS" ;;
    --background=*)
      printf '%s\n' "${option#*=}" | grep -qixE '#[0-9a-f]{6}|white|black|none' ||
        fail "--background takes white, black, #RRGGBB or none, and not '${option#*=}'" 2
      ;;
    --prefix | --archives | --background | --file-manager) awaited=$arg= ;;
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
  found='' status=0 system=${prefix:-$SYSTEM_PREFIX}
  [ -n "$user" ] || uninstall_from "$system" "$system/share" --prefix "$system"
  [ -n "$prefix" ] || uninstall_from "$user_home/.local" "$user_data" --user
  [ -n "$found" ] || echo "nds-thumb is not installed."
  exit $status
fi

find_node || fail "Node 18.19 or later is needed: get the nodejs and npm packages, or if they are older, use nvm or https://nodejs.org"
PATH=$(dirname "$node"):$PATH command -v npm >/dev/null || fail "npm is needed: install your distribution's npm package"
check_destination
[ -z "$obstacle" ] || set -- --user "$@"
work=''
trap 'rm -rf "$work"' EXIT
trap 'exit 130' HUP INT TERM
make_build_folder
build
echo "Installing."
"$node" "$work/$BUNDLE" install "$@"
