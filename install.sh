#!/bin/sh
# Builds in a temporary folder, and hands over to `nds-thumb install` or `uninstall`. It repeats some of that command's
# rules, for two reasons only: to refuse before a long build, and to uninstall with no Node.
# test/install/shared-rules.test.ts holds both to the same cases.
set -eu

FILE_MANAGERS='nautilus nemo caja thunar pcmanfm pcmanfm-qt dolphin cosmic-files'
BUNDLE=dist/nds-thumb.cjs
BUILD_MEGABYTES=600
# The tests move the system's folders, to keep away from real installs.
SYSTEM_ROOT=${NDS_THUMB_TEST_ROOT:-}
SYSTEM_PREFIX=$SYSTEM_ROOT/usr/local

usage() {
  cat <<'TEXT'
Usage: ./install.sh [--uninstall] [options]

Builds nds-thumb and registers it with your file manager. It needs Node 18.19,
or 20.6 or later, with npm. It uses sudo or doas only to copy into /usr/local.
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

# The work goes on even if nobody reads the output any more.
say() {
  printf '%s\n' "$1" | tr -d '\000-\011\013-\037' 2>/dev/null || :
}

fail() {
  say "install.sh: $1" >&2
  exit "${2:-1}"
}

# One word for a shell.
quote() {
  case $1 in
    *[!A-Za-z0-9_./=-]*) printf "'%s'" "$(printf '%s' "$1" | sed "s/'/'\\\\''/g")" ;;
    *) printf '%s' "$1" ;;
  esac
}

check_choice() {
  given=$(printf '%s' "$2" | tr 'A-Z ' 'a-z-')
  for choice in $3; do
    if [ "$given" = "$choice" ]; then return; fi
  done
  fail "$1 takes one of these, and not '$2': $3" 2
}

check_background() {
  if ! printf '%s' "$1" | tr '\n' ' ' | grep -qixE '#[0-9a-f]{6}|white|black|none'; then
    fail "--background takes white, black, #RRGGBB or none, and not '$1'" 2
  fi
}

absolute() {
  case $1 in
    /*) printf '%s' "$1" ;;
    *) printf '%s' "$PWD/$1" ;;
  esac
}

is_root() {
  [ "$(id -u)" = 0 ]
}

# as_account UID GID NAME COMMAND...: as root, runs it as that user.
as_account() {
  uid=$1 gid=$2 account=$3
  shift 3
  if ! is_root || [ "$uid" = 0 ]; then
    "$@"
  # By its path, because busybox has a setpriv of its own that cannot change the user.
  elif /usr/bin/setpriv --reuid 0 true 2>/dev/null; then
    /usr/bin/setpriv --reuid "$uid" --regid "$gid" --clear-groups env -u XDG_CACHE_HOME HOME="$(home_of "$account")" "$@"
  else
    # shellcheck disable=SC2016 # that shell expands it
    su -s /bin/sh -c 'exec "$0" "$@"' -- "$account" env -u XDG_CACHE_HOME "$@"
  fi
}

# as_owner_of PATH COMMAND...: so that root does nothing there that the owner could not.
as_owner_of() {
  owned=$1
  shift
  as_account "$(stat -Lc %u "$owned")" "$(stat -Lc %g "$owned")" "$(stat -Lc %U "$owned")" "$@"
}

as_person() {
  as_account "$(id -u "$person")" "$(id -g "$person")" "$person" "$@"
}

home_of() {
  case $1 in
    *[!A-Za-z0-9_.@-]*) ;;
    *) eval "printf '%s' ~$1" ;;
  esac
}

# Shells leave the `~` in `--prefix=~/apps` as it is.
expand_tilde() {
  first=${1%%/*} expanded=''
  case $first in
    \~) if [ -n "$person" ]; then expanded=$(home_of "$person"); else expanded=${HOME:-}; fi ;;
    \~*) expanded=$(home_of "${first#?}") ;;
  esac
  printf '%s' "${expanded:-$first}${1#"$first"}"
}

# The home folder as the desktop has it: a snap or a Distrobox may have one of its own.
desktop_home() {
  if [ -n "${DISTROBOX_HOST_HOME:-}" ]; then
    printf '%s' "$DISTROBOX_HOST_HOME"
  elif [ -n "$person" ]; then
    home_of "$person"
  else
    case ${HOME:-}/ in
      "${SNAP_REAL_HOME:-no snap}"/snap/*) printf '%s' "$SNAP_REAL_HOME" ;;
      *) printf '%s' "${HOME:-}" ;;
    esac
  fi
}

# The terminal of a snap, a Flatpak or a Distrobox points the variable to where no desktop looks.
user_data_folder() {
  folder=${XDG_DATA_HOME:-}
  saved=${HOST_XDG_DATA_HOME-${XDG_DATA_HOME_VSCODE_SNAP_ORIG:-}}
  case $folder in
    /snap/* | "$user_home"/snap/* | */.var/app/*) folder=$saved ;;
    "${HOME:-}"/*) [ "${HOME:-}" = "$user_home" ] || folder=$saved ;;
  esac
  case $folder in
    /*) printf '%s' "${folder%/}" ;;
    *) printf '%s' "$user_home/.local/share" ;;
  esac
}

# A Flatpak, Distrobox or Toolbx, whose /usr/local is not the desktop's.
is_in_container() {
  for marker in .flatpak-info .containersetupdone run/.containersetupdone run/.toolbxenv run/.toolboxenv; do
    if [ -e "$SYSTEM_ROOT/$marker" ]; then return; fi
  done
  [ -n "${FLATPAK_ID:-}" ]
}

installs_from_container() {
  [ -z "$destdir" ] && is_in_container
}

find_sudo() {
  for name in sudo doas; do
    if command -v $name >/dev/null; then
      echo $name
      return
    fi
  done
}

# The build needs `node --import`, which Node 19 and 20.0 to 20.5 lack.
can_build_with() {
  case $("$1" --version 2>/dev/null) in
    v20.[0-5].*) return 1 ;;
    v18.19.* | v18.2[0-9].* | v[2-9][0-9].* | v[1-9][0-9][0-9].*) return 0 ;;
    *) return 1 ;;
  esac
}

# sudo resets PATH, so the folders of the usual version managers are tried as well.
find_node() {
  for candidate in "$(command -v node || :)" "$(command -v nodejs || :)" \
    "$user_home"/.nvm/versions/node/*/bin/node "$user_home"/.config/nvm/versions/node/*/bin/node \
    "$user_home"/.local/share/fnm/node-versions/*/installation/bin/node "$user_home"/.volta/tools/image/node/*/bin/node \
    "$user_home"/.asdf/installs/nodejs/*/bin/node "$user_home"/.local/share/mise/installs/node/*/bin/node; do
    if [ -x "$candidate" ] && can_build_with "$candidate"; then
      printf '%s' "$candidate"
      return
    fi
  done
  return 1
}

nearest_existing() {
  path=$1
  until [ -e "$path" ]; do path=$(dirname -- "$path"); done
  printf '%s' "$path"
}

is_writable() {
  nearest=$(nearest_existing "$1")
  [ -d "$nearest" ] && [ -w "$nearest" ]
}

# For a staging folder or a user's own, root is no answer.
root_would_help() {
  [ -z "$destdir" ] && [ -n "$sudo" ] && ! is_root && [ "$(stat -Lc %u "$1")" = 0 ]
}

# For a folder that cannot be written. The kernel names a read-only disk before it looks at anyone's rights.
is_read_only() {
  LC_ALL=C mkdir "$1/nds-thumb-probe" 2>&1 | grep -q 'Read-only file system'
}

has_package() {
  [ -d "$SYSTEM_ROOT/usr/share/nds-thumb" ]
}

holds_package() {
  has_package && [ "$(readlink -f "$1/bin")" = "$(readlink -f "$SYSTEM_ROOT/usr/bin")" ]
}

# A program that is reached through a link is another prefix's.
has_own_program() {
  [ -e "$1/bin/nds-thumbnailer" ] && [ ! -L "$1/bin/nds-thumbnailer" ] && [ ! -L "$1/bin" ] && ! holds_package "$1"
}

has_install() {
  [ -e "$1/lib/nds-thumb/install.json" ] || [ -e "$1/lib/nds-thumb/dist" ] || has_own_program "$1"
}

system_has_install() {
  [ -z "$destdir" ] && { has_install "$SYSTEM_PREFIX" || has_package; }
}

# sudo remembers a password, so it asks now, while the user is watching. doas would ask again after the build, so it
# asks now only if a refusal would make the build useless.
can_become_root() {
  if [ "$sudo" = doas ] && ! system_has_install; then return; fi
  if "$sudo" -n true 2>/dev/null; then return; fi
  say "It takes root to change $1." >&2
  "$sudo" true >&2
}

# Prints why the prefix cannot be changed, or nothing if it can.
obstacle_in() {
  if is_writable "$destdir$1"; then return; fi
  place=$(nearest_existing "$destdir$1")
  if [ -d "$place" ] && is_read_only "$place"; then
    echo 'is read-only'
  elif [ ! -d "$place" ] || ! root_would_help "$place"; then
    echo 'cannot be changed by you'
  elif ! can_become_root "$1"; then
    echo "needs root, and $sudo did not give it"
  fi
}

check_home_folder() {
  for folder in "$user_home/.local" "$user_data"; do
    is_writable "$destdir$folder" || fail "$destdir$folder: cannot write there. To install in another FOLDER, run: $script --prefix FOLDER$options"
  done
}

# /tmp may be small, or forbid running programs. Under sudo, TMPDIR may be one that only root can enter.
is_fit_for_build() {
  [ -z "$person" ] || as_person test -x "${1%/*}" || return
  free=$(df -Pk "$1" | awk 'NR == 2 { printf "%d", $4 / 1024 }')
  : >"$1/probe" && chmod +x "$1/probe" && [ -x "$1/probe" ] && [ "$free" -ge $BUILD_MEGABYTES ]
}

make_build_folder() {
  for top in "${TMPDIR:-/tmp}" /var/tmp "$checkout"; do
    folder=$(mktemp -d "$(absolute "$top")/nds-thumb-build.XXXXXX" 2>/dev/null) || continue
    if is_fit_for_build "$folder"; then
      printf '%s' "$folder"
      return
    fi
    rm -rf "$folder"
  done
  return 1
}

# find_linker [OPTION]: a compiler can be there without the C library's files, so it has to link something.
find_linker() {
  for candidate in ${CC:-cc gcc clang}; do
    if echo 'int main(void) { return 0; }' | "$candidate" "$@" -x c -o "$work/probe" - 2>/dev/null; then
      printf '%s' "$candidate"
      return
    fi
  done
  return 1
}

copy_sources() (
  cd "$checkout" &&
    cp -R LICENSE package.json package-lock.json tsconfig.json data src "$work" &&
    mkdir "$work/packaging" &&
    cp -R packaging/*.* packaging/tools "$work/packaging"
)

ask_for_static_linker() {
  packages='apt install gcc libc6-dev'
  if command -v dnf >/dev/null; then packages='dnf install gcc glibc-static'; fi
  say "Inside a container, nds-thumb needs gcc and a static C library. Without them, only Nautilus will draw icons."
  if command -v "${packages%% *}" >/dev/null; then say "For any other file manager, run: $as_root$packages && $again"; fi
}

build() {
  native='' linker=''
  if [ "$(uname -m)" != x86_64 ] && [ "$(uname -m)" != aarch64 ]; then
    say "The fast program that draws icons cannot be built for this processor, so a slower one will be installed."
  elif installs_from_container; then
    # The desktop may lack the libraries of this system.
    if linker=$(find_linker -static); then native=native; else ask_for_static_linker; fi
  elif linker=$(find_linker); then
    native=native
  else
    say "There is no linker, so icons will be drawn more slowly. With gcc and libc6-dev, an icon takes 2 ms in place of 100 ms."
  fi
  copy_sources || fail "$checkout: this copy of nds-thumb is incomplete; download it again"
  chmod -R a+rX,u+w "$work"
  if [ -n "$person" ]; then chown -R "$(id -u "$person"):$(id -g "$person")" "$work"; fi
  (
    cd "$work"
    umask 022
    as_owner_of . env PATH="$(dirname "$node"):$PATH" CC="$linker" sh packaging/light-build.sh "$again" $native
  )
}

# build_and_install OPTION...
build_and_install() {
  if [ -n "$person" ] && installs_from_container; then
    fail "sudo is of no use inside a container, so nothing was changed. Run: $again"
  fi
  node=$(find_node) ||
    fail "Node 18.19 or later is needed, but not 19 or 20.0 to 20.5. Get the nodejs and npm packages, or if they are older, use nvm or https://nodejs.org"
  PATH=$(dirname "$node"):$PATH command -v npm >/dev/null || fail "npm is needed: install your distribution's npm package"

  for_you_alone="To install for you alone, run: $script --user$options"
  if [ -n "$prefix" ]; then
    obstacle=$(obstacle_in "$prefix")
    [ -z "$obstacle" ] || fail "$destdir$prefix: cannot write there, as it $obstacle. $for_you_alone"
  elif [ -n "$user" ] || installs_from_container; then
    check_home_folder
  else
    obstacle=$(obstacle_in "$SYSTEM_PREFIX")
    if [ -n "$obstacle" ]; then
      # A second install would hide the system's, which may be all that the user meant to upgrade.
      if system_has_install; then
        fail "$SYSTEM_PREFIX: $obstacle, so nothing was changed. $for_you_alone"
      fi
      check_home_folder
      say "$SYSTEM_PREFIX $obstacle, so nds-thumb is installed for you alone."
      set -- --user "$@"
    fi
  fi

  work=''
  trap 'rm -rf "$work"' EXIT
  trap 'exit 130' HUP INT TERM
  work=$(make_build_folder) ||
    fail "no temporary folder has $BUILD_MEGABYTES MB free and lets programs run. To use another FOLDER, run: TMPDIR=FOLDER $again"
  build
  say "Installing."
  # The variable tells the command that this script has started it. An install's advice then repeats the value in place of
  # its own name, as this build will be gone. An uninstall takes any value, and leaves naming other installs to this script.
  NDS_THUMB_FROM_SCRIPT=$script "$node" "$work/$BUNDLE" install "$@"
}

# A command before 1.8.0 obeys a private umask that sudo sets, which hides the MIME database from everyone else.
# One before 1.6.0 can also go wrong on an install that was moved or linked, or that is beside the package.
is_safe_release() {
  case $1 in
    '' | 1.[0-7].*) return 1 ;;
  esac
}

# has_safe_command PREFIX PLACE: whether its record and its command are of safe releases, and it runs for PLACE's owner.
has_safe_command() {
  record=$destdir$1/lib/nds-thumb/install.json
  # Links to another prefix are no install, which data/remove.sh explains.
  if [ -L "${record%/*}" ] || [ -L "$record" ]; then return 1; fi
  is_safe_release "$(sed -n 's/.*"release": *"\([^"]*\)".*/\1/p' "$record" 2>/dev/null)" || return 1
  is_safe_release "$(as_owner_of "$2" "$destdir$1/bin/nds-thumb" --version 2>/dev/null)"
}

# uninstall_from PREFIX DATA OPTION...: the installed command also tidies the thumbnail cache. For an older release, or
# where the command cannot run, the script that it would call is enough.
uninstall_from() {
  top=$1 data=$2
  shift 2
  lib=$destdir$top/lib/nds-thumb
  if [ ! -d "$lib" ] && ! has_install "$destdir$top"; then return 0; fi
  place=$(nearest_existing "$lib")
  if [ ! -w "$place" ] && ! root_would_help "$place"; then
    say "install.sh: $destdir$top: only its owner or root can uninstall" >&2
    return 1
  fi

  if has_safe_command "$top" "$place"; then
    set -- env NDS_THUMB_FROM_SCRIPT=1 "$destdir$top/bin/nds-thumb" uninstall "$@"
  else
    set -- sh -c "$(cat "$checkout/data/remove.sh")" "$0" "$top" "$data" "$destdir"
    [ -w "$place" ] || set -- "$sudo" "$@"
  fi
  (
    # Where the user's group may write in /usr/local, every release uninstalls without root. It then obeys the user's
    # umask, and a private one would hide the MIME database from everyone else.
    if [ "$(stat -Lc %u "$destdir$top")" = 0 ]; then umask 022; fi
    as_owner_of "$place" "$@"
  )
}

# One a line: the places where src/install/installs.ts looks too.
known_prefixes() {
  printf '%s\n' "$user_home/.local/bin:$SYSTEM_PREFIX/bin:${XDG_DATA_DIRS:-}:$PATH" | tr : '\n' |
    sed -nE 's#^(/.+)/(bin|share)/?$#\1#p' | awk '!seen[$0]++'
}

# Whether the person can write in a folder as they are.
needs_no_root() {
  if is_root; then [ "$(stat -Lc %u "$1")" != 0 ]; else [ -w "$1" ]; fi
}

# describe_install WHERE COMMAND
describe_install() {
  printf 'nds-thumb is still installed %s. To remove it, run: %s\n' "$1" "$2"
}

# describe_other_installs PREFIX...: a line for each install that is in none of these.
describe_other_installs() {
  if has_package; then describe_install 'as a package in /usr' "${as_root}apt remove nds-thumb"; fi

  known_prefixes | while IFS= read -r other; do
    case $(readlink "$other/bin/nds-thumb") in
      *node_modules/nds-thumb/*)
        npm_rm="npm rm -g --prefix $(quote "$other") nds-thumb"
        needs_no_root "$other/lib/node_modules" || npm_rm=$as_root$npm_rm
        [ -L "$other/bin" ] || describe_install "by npm in $other" "$npm_rm"
        ;;
    esac
    for chosen; do
      if [ "$other" = "$chosen" ]; then continue 2; fi
    done
    option="--prefix $(quote "$other")"
    if [ "$other" = "$user_home/.local" ]; then option=--user; fi
    if has_install "$other"; then describe_install "in $other" "$script --uninstall $option"; fi
  done
}

# With no option, it uninstalls from both usual places.
uninstall() {
  system=${prefix:-$SYSTEM_PREFIX}
  [ "$system" = / ] || system=${system%/}
  set --
  [ -n "$user" ] || set -- "$system"
  [ -n "$prefix" ] || set -- "$@" "$user_home/.local"

  found='' status=0
  for chosen; do
    if has_install "$destdir$chosen"; then found=1; fi
  done
  if [ -z "$user" ]; then uninstall_from "$system" "$system/share" --prefix "$system" || status=1; fi
  if [ -z "$prefix" ]; then uninstall_from "$user_home/.local" "$user_data" --user || status=1; fi

  others=''
  [ -n "$destdir" ] || others=$(describe_other_installs "$@")
  if [ -n "$others" ]; then
    [ -n "$found" ] || say "Nothing was removed."
    say "$others"
  elif [ -z "$found" ]; then
    say "nds-thumb is not installed."
  fi
  exit $status
}

script="sh $(quote "$0")"
checkout=$(CDPATH='' cd -- "$(dirname -- "$0")" && pwd)
destdir=${DESTDIR:+$(absolute "$DESTDIR")}
sudo=$(find_sudo)
person=''
if is_root; then person=${SUDO_USER:-${DOAS_USER:-}}; fi
[ "$person" != root ] || person=''
# What the person types before a command that needs root.
as_root="${sudo:-sudo} "
if is_root && [ -z "$person" ]; then as_root=''; fi
user_home=$(desktop_home)
user_data=$(user_data_folder)

# Each argument goes from the front of "$@" to its end, except --uninstall. `--option VALUE` is read as `--option=VALUE`.
# For advice, `again` gets the whole command, and `options` all but the place.
action=install prefix='' user='' awaited='' again=$script options=''
for arg; do
  shift
  option=$awaited$arg
  awaited=''
  case $option in
    --prefix | --archives | --background | --file-manager) awaited=$arg= ;;
    --prefix=) fail "--prefix needs a value" 2 ;;
    --prefix=*) prefix=$(absolute "$(expand_tilde "${option#*=}")") ;;
    --archives=*) check_choice --archives "${option#*=}" 'none zip all' ;;
    --file-manager=*) check_choice --file-manager "${option#*=}" "$FILE_MANAGERS" ;;
    --background=*) check_background "${option#*=}" ;;
    --user) user=1 ;;
    --force) ;;
    --uninstall)
      action=uninstall
      continue
      ;;
    -h | --help)
      usage
      exit
      ;;
    *) fail "unknown option $arg. To see the options, run: $script --help" 2 ;;
  esac
  set -- "$@" "$arg"
  again="$again $(quote "$arg")"
  case $option in
    --user | --prefix | --prefix=*) ;;
    *) options="$options $(quote "$arg")" ;;
  esac
done
[ -z "$awaited" ] || fail "${awaited%=} needs a value" 2
if [ -n "$user" ] && [ -n "$prefix" ]; then fail "--user and --prefix cannot be used together" 2; fi

case $action in
  install) build_and_install "$@" ;;
  uninstall) uninstall ;;
esac
