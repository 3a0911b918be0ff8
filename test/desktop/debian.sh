#!/bin/bash
# debian.sh COMMAND...: runs COMMAND as root, with no network, on a throwaway Debian 13 that holds the current folder.
# Building that takes minutes, so DEBIAN13 may name a folder to keep it in.
set -euo pipefail

packages=(
  nautilus bubblewrap gjs thunar tumbler xfconf pcmanfm-qt dolphin kio-extras libkf6config-bin
  adwaita-icon-theme breeze-icon-theme librsvg2-common qt6-svg-plugins fonts-dejavu-core
  nodejs sudo opendoas procps shared-mime-info libglib2.0-bin xvfb xauth dbus imagemagick
)

# From the mirror that this machine uses, and with its settings.
create() {
  local mirror settings
  # shellcheck disable=SC2016 # apt expands it
  mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
  settings=$(apt-config dump | sed -nE '/^Acquire::(Check-|https?::)/p')
  mmdebstrap --quiet --variant=apt --include="${packages[*]}" ${settings:+"--aptopt=$settings"} \
    --dpkgopt='path-exclude=/usr/share/'{doc,help,info,locale,man}'/*' trixie "$1" ${mirror:+"$mirror"}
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
  env -i HOME=/root LANG=C.UTF-8 NDS_THUMB_ISOLATED=/tmp PATH="/usr/local/bin:/usr/sbin:/usr/bin:$here/node_modules/.bin" "$@"
}

((EUID == 0)) || exec sudo --preserve-env "$0" "$@"
if [[ -z ${DEBIAN13:-} ]]; then
  DEBIAN13=$(mktemp -d /var/tmp/nds-thumb-debian13.XXXXXX)
  trap 'rm -rf --one-file-system "$DEBIAN13"' EXIT
fi
[[ -e $DEBIAN13/etc/debian_version ]] || create "$DEBIAN13"
unshare --mount --pid --net --ipc --kill-child bash -euc "$(declare -f enter); enter \"\$@\"" "$0" "$DEBIAN13" "$@"
