#!/bin/bash
# debian.sh SUITE COMMAND...: runs COMMAND as root, with no network, on a throwaway Debian that holds the current folder.
# SUITE is trixie, or sid for the newest. Building that takes minutes, so DEBIAN_ROOT may name a folder to keep it in.
set -euo pipefail

((EUID == 0)) || exec sudo --preserve-env "$0" "$@"
suite=$1
shift
export MANAGERS='nautilus thunar pcmanfm-qt dolphin'
# CI tries these on Debian 12, and has no time to try them twice.
[[ $suite == trixie ]] || MANAGERS+=' nemo caja pcmanfm'
packages=(
  "$MANAGERS" bubblewrap gjs tumbler xfconf kio-extras libkf6config-bin
  adwaita-icon-theme breeze-icon-theme librsvg2-common qt6-svg-plugins fonts-dejavu-core
  nodejs sudo opendoas procps passwd mount shared-mime-info libglib2.0-bin xvfb xauth dbus imagemagick
)

# From the mirror that this machine uses, and with its settings.
create() {
  local mirror settings
  # shellcheck disable=SC2016 # apt expands it
  mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
  settings=$(apt-config dump | sed -nE '/^Acquire::(Check-|https?::)/p')
  mmdebstrap --quiet --variant=apt --include="${packages[*]}" ${settings:+"--aptopt=$settings"} \
    --dpkgopt='path-exclude=/usr/share/'{doc,help,info,locale,man}'/*' "$suite" "$1" ${mirror:+"$mirror"}
}

# The kernel refuses bubblewrap a user namespace in a chroot, hence pivot_root.
enter() {
  local here=$PWD root=/run/root
  cd "$1"
  shift
  mount -t tmpfs tmpfs /run
  mkdir /run/{upper,work,root}
  # Without xino, files and folders report different devices, and Dolphin caches no thumbnails.
  mount -t overlay overlay -o xino=on,lowerdir=.,upperdir=/run/upper,workdir=/run/work $root
  mount -t proc proc $root/proc
  mount -t sysfs -o ro sysfs $root/sys
  mount --rbind /dev $root/dev
  mount -t tmpfs tmpfs $root/dev/shm
  mkdir -p "$root$here"
  mount --bind "$here" "$root$here"
  cd $root
  pivot_root . .
  umount --lazy .
  cd "$here"
  # No exec: this shell stays as process 1 and reaps orphans.
  env -i HOME=/root LANG=C.UTF-8 MANAGERS="$MANAGERS" NDS_THUMB_ISOLATED=/tmp \
    PATH="/usr/local/bin:/usr/sbin:/usr/bin:$here/node_modules/.bin" "$@"
}

if [[ -z ${DEBIAN_ROOT:-} ]]; then
  DEBIAN_ROOT=$(mktemp -d /var/tmp/nds-thumb-debian.XXXXXX)
  trap 'rm -rf --one-file-system "$DEBIAN_ROOT"' EXIT
fi
[[ -e $DEBIAN_ROOT/etc/debian_version ]] || create "$DEBIAN_ROOT"
unshare --mount --pid --net --ipc --kill-child bash -euc "$(declare -f enter); enter \"\$@\"" "$0" "$DEBIAN_ROOT" "$@"
