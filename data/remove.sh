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
status=0

complain() {
  printf '%s: %s\n' "$0" "$1" | tr -d '\000-\011\013-\037' >&2
  status=1
}

exists() {
  [ -e "$1" ] || [ -L "$1" ]
}

quote() {
  printf "'%s'" "$(printf '%s' "$1" | sed "s/'/'\\\\''/g")"
}

real_folder() {
  (cd -P "$1" 2>/dev/null && pwd -P)
}

# Nothing is removed, because only the record makes a file ours.
give_up() {
  found=''
  for path in "$prefix/bin/nds-thumb" "$prefix/bin/nds-thumbnailer" "$prefix/lib/nds-thumb"; do
    ! exists "$destdir$path" || found="$found, $destdir$path"
  done
  for name in $DATA_FILES; do
    ! exists "$destdir$data/$name" || found="$found, $destdir$data/$name"
  done
  complain "$record: $1, so nothing was removed. Delete these yourself if they came with nds-thumb:${found#,}"
  exit 1
}

# The record is JSON. $tokens has its strings, brackets and other values, one a line.
value_of() {
  printf '%s\n' "$tokens" | sed -n "/^\"$1\"\$/ { n; p; }"
}

list_of() {
  printf '%s\n' "$tokens" | sed -n "/^\"$1\"\$/,/^]\$/ s/^\"\(\/.*\)\"\$/\1/p" | sed 's/\\\(.\)/\1/g'
}

# Prints the prefix that the record's files were installed under.
recorded_prefix() {
  for landmark in /lib/nds-thumb/dist/nds-thumb.cjs /bin/nds-thumb /bin/nds-thumbnailer; do
    for path in $files; do
      case $path in *"$landmark")
        printf '%s' "${path%"$landmark"}"
        return
        ;;
      esac
    done
  done
  printf '%s' "$prefix"
}

# The paths of an install that was moved or copied are those of its old place, which must not be touched.
refuse_other_prefix() {
  old_prefix=$(recorded_prefix)
  if [ "$(real_folder "$destdir$old_prefix/")" = "$real_prefix" ]; then
    return
  fi
  case $prefix in
    "${HOME:-}/.local") option=--user ;;
    *) option="--prefix $(quote "$prefix")" ;;
  esac
  repair="./install.sh $option && ./install.sh --uninstall $option"
  complain "$record: this install was moved or copied from $old_prefix, so nothing was removed. To repair and remove it, run: $repair"
  exit 1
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

# A user who owns a link on the way could point it at any of root's files.
root_must_avoid() {
  [ "$uid" = 0 ] && [ -d "$1" ] || return 1
  part=$1
  while [ -n "$part" ]; do
    if [ -L "$part" ]; then
      [ "$(stat -c %u "$part")" = 0 ] || return 0
      target=$(readlink "$part")
      case $target in /*) ;; *) target=${part%/*}/$target ;; esac
      ! (root_must_avoid "$target") || return 0
    fi
    part=${part%/*}
  done
  return 1
}

# A database that was first made for our package goes with it, unless another package has come to use it.
update_mime_database() {
  if [ "$(value_of ownsMimeDatabase)" = true ] && [ -z "$(find "$1/packages/" -name '*.xml' 2>/dev/null)" ]; then
    for name in XMLnamespaces aliases generic-icons globs globs2 icons magic mime.cache subclasses treemagic types \
      version application/x-nintendo-ds-rom.xml; do
      # A run of update-mime-database that was broken off leaves its .new files.
      remove_file "$1/$name" .new || :
    done
    rmdir "$1/application" 2>/dev/null || :
  elif [ -d "$1/packages" ] && [ -e "$1/mime.cache" ]; then
    { [ "$uid" != 0 ] || [ "$(stat -Lc %u "$1")" = 0 ]; } && update-mime-database "$1" >/dev/null 2>&1 ||
      printf '%s: warning: the MIME database was not refreshed; its owner can run update-mime-database\n' "$0" >&2
  fi
}

# remove_file PATH ENDING: with the file goes its unfinished copy, whose name has ENDING.
remove_file() {
  if root_must_avoid "${1%/*}"; then
    cause="it is behind another user's link, which root does not follow"
  elif [ -d "$1" ] && [ ! -L "$1" ] || cause=$(rm -f "$1$2" "$1" 2>&1); then
    return 0
  fi
  complain "$1: not removed: ${cause##*: }"
  is_stuck=1
  return 1
}

# Innermost first, and only those that are empty.
remove_folders() {
  for folder in $(list_of folders | sort -r); do
    [ -d "$destdir$folder" ] || continue
    case "$IFS$files$IFS$prefix/lib/nds-thumb/" in
      *"$IFS$folder"/*) ;;
      *) [ "${folder##*/}" = thumbnailers ] || continue ;;
    esac
    root_must_avoid "$destdir${folder%/*}" || rmdir "$destdir$folder" 2>/dev/null || :
  done
}

uid=$(id -u) is_stuck=''
if ! exists "$record"; then
  for trace in "$destdir$data/${DATA_FILES%%"$IFS"*}" "$lib/dist/nds-thumb.cjs" "$destdir$prefix/bin/nds-thumbnailer"; do
    ! exists "$trace" || give_up "the install record is missing"
  done
  # An install was broken off before it had a record.
  ! remove_file "$record" $UNFINISHED || rmdir "$lib" 2>/dev/null || :
  exit $status
fi

tokens=$(grep -aoE '"(\\.|[^"\\])*"|[][}]|[a-z0-9]+' "$record" 2>/dev/null) || :
case "$(value_of version) $(value_of files) $(value_of folders) ${tokens##*"$IFS"}" in
  '1 [ [ }') ;;
  [2-9]* | 1[0-9]*) complain "$record: written by a later nds-thumb; use that one to uninstall" && exit 1 ;;
  *) give_up "the install record is damaged" ;;
esac
real_prefix=$(real_folder "$destdir$prefix/") real_lib=$(real_folder "$lib")
real_bin=$(real_folder "$destdir$prefix/bin") || :

# Last first: the thumbnailer entry never names a program that is gone, and the command can try again until the end.
files=$(list_of files | tac)
refuse_other_prefix
for path in $files; do
  case $IFS$keep$IFS in *"$IFS$path$IFS"*) continue ;; esac
  case $path in */bin/nds-thumb | */lib/nds-thumb/*) [ -z "$is_stuck" ] || continue ;; esac
  if ! is_ours "$destdir$path"; then
    ! exists "$destdir$path" || complain "$destdir$path: left alone: the record lists it, but it is outside $prefix"
  elif remove_file "$destdir$path" $UNFINISHED && [ -z "$destdir" ]; then
    case $path in */mime/packages/nds-thumb.xml) update_mime_database "${path%/packages/*}" ;; esac
  fi
done
remove_folders
[ -z "$keep" ] || exit $status

if [ -n "$is_stuck" ]; then
  complain "$lib: kept, with the nds-thumb command, so that you can uninstall again"
elif remove_file "$record" $UNFINISHED; then
  rmdir "$lib" 2>/dev/null || :
  remove_folders
fi
[ $status != 0 ] || printf 'Removed nds-thumb from %s.\n' "$destdir$prefix"
exit $status
