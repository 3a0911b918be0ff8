#!/bin/sh
# remove.sh PREFIX DATA DESTDIR [KEEP...]: removes what the install record lists. It runs as the owner of PREFIX.
# This is the only code that removes an install. It is a shell script so that it also works where Node is gone.
# An upgrade names the files to KEEP, and then the record stays too. DATA is used only where there is no record.
set -euf
export LC_ALL=C PATH="${PATH:-}:/usr/bin:/bin"
prefix=${1%/} data=$2 destdir=$3
shift 3
lib=$destdir$prefix/lib/nds-thumb
record=$lib/install.json
IFS='
'
keep=$*

DATA_FILES='thumbnailers/nds-icon-thumbnailer.thumbnailer
mime/packages/nds-thumb.xml
man/man1/nds-thumb.1
man/man1/nds-thumbnailer.1
bash-completion/completions/nds-thumb
zsh/site-functions/_nds-thumb
fish/vendor_completions.d/nds-thumb.fish
doc/nds-thumb/NOTICES'
UNFINISHED=.nds-thumb-new

say() {
  printf '%s: %s\n' "${0##*/}" "$1" | tr -d '\000-\011\013-\037' >&2 || :
}

fail() {
  say "$1"
  exit 1
}

exists() {
  [ -e "$1" ] || [ -L "$1" ]
}

is_root() {
  [ "$uid" = 0 ]
}

# One word for a shell.
quote() {
  case $1 in
    *[!A-Za-z0-9_./-]*) printf "'%s'" "$(printf '%s' "$1" | sed "s/'/'\\\\''/g")" ;;
    *) printf '%s' "$1" ;;
  esac
}

real_folder() {
  (cd -P "$1" 2>/dev/null && pwd -P)
}

# Nothing is removed, because only the record makes a file ours.
give_up() {
  found=''
  for path in "$prefix/bin/nds-thumb" "$prefix/bin/nds-thumbnailer" "$prefix/lib/nds-thumb"; do
    if exists_unpackaged "$path"; then found="$found, $destdir$path"; fi
  done
  for name in $DATA_FILES; do
    if exists_unpackaged "$data/$name"; then found="$found, $destdir$data/$name"; fi
  done
  fail "$record: $1, so nothing was removed. Delete these yourself if they came with nds-thumb:${found#,}"
}

# The record is JSON. This prints its strings, brackets and other values, one a line.
read_tokens() {
  grep -aoE '"(\\.|[^"\\])*"|[][}]|[a-z0-9]+' "$record" 2>/dev/null || :
}

# The token after a key.
value_of() {
  printf '%s\n' "$tokens" | sed -n "/^\"$1\"\$/ { n; p; }"
}

# The absolute paths between a key and the next `]`, without their quotes and escapes.
list_of() {
  printf '%s\n' "$tokens" | sed -n "/^\"$1\"\$/,/^]\$/ p" | sed -n 's/^"\(\/.*\)"$/\1/p' | sed 's/\\\(.\)/\1/g'
}

check_record() {
  version=$(value_of version)
  case $version in
    [2-9]* | 1[0-9]*) fail "$record: written by a later nds-thumb; use that one to uninstall" ;;
  esac
  last_token=${tokens##*"$IFS"}
  if [ "$version" != 1 ] || [ "$(value_of files)" != [ ] || [ "$(value_of folders)" != [ ] || [ "$last_token" != '}' ]; then
    give_up "the install record is damaged"
  fi
}

# Prints the prefix that the record's files were installed under.
recorded_prefix() {
  for landmark in /lib/nds-thumb/dist/nds-thumb.cjs /bin/nds-thumb /bin/nds-thumbnailer; do
    for path in $files; do
      if [ "${path%"$landmark"}" != "$path" ]; then
        printf '%s' "${path%"$landmark"}"
        return
      fi
    done
  done
  printf '%s' "$prefix"
}

# The paths of an install that was moved, copied or linked here are those of another place, which must not be touched.
# Only install.sh gets here: the command corrects the record first, or goes to that place.
refuse_other_prefix() {
  old_prefix=$(recorded_prefix)
  if [ "$(real_folder "$destdir$old_prefix/")" = "$real_prefix" ]; then return; fi
  if [ "$(readlink -f "$destdir$old_prefix/lib/nds-thumb/install.json")" = "$(readlink -f "$record")" ]; then
    removal="sh $(quote "$0") --uninstall --prefix $(quote "$old_prefix")"
    fail "$prefix: holds links to the install in $old_prefix, so nothing was removed. To remove that, run: $removal"
  fi
  option="--prefix $(quote "$prefix")"
  if [ "$prefix" = "${HOME:-}/.local" ]; then option=--user; fi
  repair="sh $(quote "$0") $option && sh $(quote "$0") --uninstall $option"
  fail "$record: this install was moved or copied from $old_prefix, so nothing was removed. To repair and remove it, run: $repair"
}

# A record is only a file, and may say anything. Outside the prefix, only our own file names are believed.
is_ours() {
  for name in $DATA_FILES; do
    case $1 in */"$name") return ;; esac
  done
  # A folder that cannot be entered is either gone, or rm will say why.
  parent=$(real_folder "${1%/*}") || return 0
  case $parent/${1##*/} in
    "$real_prefix"/* | "$real_lib"/* | "$real_bin/nds-thumb" | "$real_bin/nds-thumbnailer") ;;
    *) return 1 ;;
  esac
}

# Whether a user owns a link on the way to this folder.
is_behind_users_link() (
  part=$1
  while [ -n "$part" ]; do
    if [ -L "$part" ]; then
      if [ "$(stat -c %u "$part")" != 0 ]; then return 0; fi
      target=$(readlink "$part")
      case $target in
        /*) ;;
        *) target=${part%/*}/$target ;;
      esac
      if [ -d "$target" ] && is_behind_users_link "$target"; then return 0; fi
    fi
    part=${part%/*}
  done
  return 1
)

# That user could point the link at any of root's files.
root_must_avoid() {
  is_root && [ -d "$1" ] && is_behind_users_link "$1"
}

# remove_file PATH ENDING: with the file goes its unfinished copy, whose name has ENDING. Says why if it fails.
remove_file() {
  if root_must_avoid "${1%/*}"; then
    say "$1: not removed: it is behind another user's link, which root does not follow"
    return 1
  fi
  # A folder in the file's place is not ours.
  if [ -d "$1" ] && [ ! -L "$1" ]; then return 0; fi
  if ! complaint=$(rm -f "$1$2" "$1" 2>&1); then
    say "$1: not removed: ${complaint##*: }"
    return 1
  fi
}

# Fails if any of its files stays.
remove_mime_database() {
  result=0
  for name in XMLnamespaces aliases generic-icons globs globs2 icons magic mime.cache subclasses treemagic types \
    version application/x-nintendo-ds-rom.xml; do
    # A run of update-mime-database that was broken off leaves its .new files.
    remove_file "$1/$name" .new || result=1
  done
  rmdir "$1/application" 2>/dev/null || :
  return $result
}

# Root leaves a user's database to that user.
refresh_mime_database() {
  if is_root && [ "$(stat -Lc %u "$1")" != 0 ]; then return 1; fi
  update-mime-database "$1" >/dev/null 2>&1
}

# A database that was first made for our package goes with it, unless another package has come to use it.
update_mime_database() {
  other_packages=$(find "$1/packages/" -name '*.xml' 2>/dev/null) || :
  if [ "$(value_of ownsMimeDatabase)" = true ] && [ -z "$other_packages" ]; then
    remove_mime_database "$1"
  elif [ -d "$1/packages" ] && [ -e "$1/mime.cache" ] && ! refresh_mime_database "$1"; then
    say "warning: the list of file types was not refreshed. Its owner can run: (umask 022 && update-mime-database $(quote "$1"))"
  fi
}

remove_listed_file() {
  remove_file "$destdir$1" $UNFINISHED || return 1
  case $1 in
    */mime/packages/nds-thumb.xml) [ -n "$destdir" ] || update_mime_database "${1%/packages/*}" ;;
  esac
}

is_kept() {
  case $IFS$keep$IFS in
    *"$IFS$1$IFS"*) return 0 ;;
    *) return 1 ;;
  esac
}

# Whether the .deb is installed, and this path leads into one of the folders that it shares with an install in /usr.
is_beside_package() {
  usr=$(real_folder "$destdir${NDS_THUMB_TEST_ROOT:-}/usr") || return 1
  case $(real_folder "$destdir${1%/*}") in
    "$usr/bin" | "$usr/share/thumbnailers" | "$usr/share/mime/packages") ;;
    "$usr/share/bash-completion/completions" | "$usr/share/fish/vendor_completions.d") ;;
    *) return 1 ;;
  esac
  [ -d "$usr/share/nds-thumb" ]
}

# The .deb overwrites these files of an install that was in /usr before it. Its others have names of their own.
is_packaged() {
  case $1 in
    */bin/nds-thumb* | */thumbnailers/* | */mime/packages/* | */bash-completion/* | */fish/*) is_beside_package "$1" ;;
    *) return 1 ;;
  esac
}

exists_unpackaged() {
  exists "$destdir$1" && ! is_packaged "$1"
}

is_part_of_command() {
  case $1 in
    */bin/nds-thumb | */lib/nds-thumb/*) return 0 ;;
    *) return 1 ;;
  esac
}

# A folder on the way to one of our files. The entry may have left the record before its folder did.
is_our_folder() {
  case "$IFS$files$IFS$prefix/lib/nds-thumb/" in
    *"$IFS$1"/*) return 0 ;;
    *) [ "${1##*/}" = thumbnailers ] ;;
  esac
}

# Innermost first, and only those that are empty.
remove_folders() {
  for folder in $(list_of folders | sort -r); do
    if [ -d "$destdir$folder" ] && is_our_folder "$folder" && ! root_must_avoid "$destdir${folder%/*}"; then
      rmdir "$destdir$folder" 2>/dev/null || :
    fi
  done
}

remove_record() {
  remove_file "$record" $UNFINISHED || return 1
  rmdir "$lib" 2>/dev/null || :
}

uid=$(id -u)
# update-mime-database rewrites the whole database, which everyone must be able to read.
if is_root; then umask 022; fi
if ! exists "$record"; then
  if exists "$lib/dist" || exists_unpackaged "$prefix/bin/nds-thumbnailer"; then
    give_up "the install record is missing"
  fi
  # An install was broken off before it had a record.
  remove_record
  exit
fi

tokens=$(read_tokens)
check_record
real_prefix=$(real_folder "$destdir$prefix/")
real_lib=$(real_folder "$lib")
real_bin=$(real_folder "$destdir$prefix/bin") || :
# Last first: the thumbnailer entry never names a program that is gone, and the command can try again until the end.
files=$(list_of files | tac)
refuse_other_prefix

status=0 is_stuck=''
for path in $files; do
  if is_kept "$path" || is_packaged "$path"; then continue; fi
  if [ -n "$is_stuck" ] && is_part_of_command "$path"; then continue; fi
  if is_ours "$destdir$path"; then
    remove_listed_file "$path" || is_stuck=1 status=1
  elif exists "$destdir$path"; then
    say "$destdir$path: left alone: the record lists it, but it is outside $prefix"
    status=1
  fi
done
remove_folders
if [ -n "$keep" ]; then exit $status; fi
if [ -n "$is_stuck" ]; then fail "$lib: kept, with the nds-thumb command, so that you can uninstall again"; fi

remove_record
remove_folders
if [ $status = 0 ]; then printf 'Removed nds-thumb from %s.\n' "$destdir$prefix"; fi
exit $status
