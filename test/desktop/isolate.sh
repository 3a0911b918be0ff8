#!/bin/bash
# isolate.sh COMMAND...: runs COMMAND as root on a throwaway layer over the system and the checkout, so that it can
# install for real. Its changes and its processes end with it.
set -euo pipefail

if ((EUID != 0)); then
  exec sudo --preserve-env env PATH="$PATH" "$0" "$@"
fi

if [[ -z ${NDS_THUMB_ISOLATED:-} ]]; then
  scratch=$(mktemp -d /tmp/nds-thumb-desktop.XXXXXX)
  trap 'rm -rf "$scratch"' EXIT
  chmod 755 "$scratch"
  NDS_THUMB_ISOLATED=$scratch unshare --mount --pid --fork --kill-child --mount-proc "$0" "$@"
  exit
fi

scratch=$NDS_THUMB_ISOLATED
mkdir -m 1777 "$scratch"/{layers,tmp}
mkdir "$scratch/home"
mount -t tmpfs none "$scratch/layers"
# In a container these are mounts of their own, which a layer over /etc would hide.
cp -L /etc/{hosts,resolv.conf} "$scratch"
for folder in /usr /etc /var "$PWD"; do
  layer=$(mktemp -d -p "$scratch/layers")
  mkdir "$layer"/{upper,work}
  mount -t overlay overlay -o "lowerdir=$folder,upperdir=$layer/upper,workdir=$layer/work" "$folder"
done
cp --remove-destination "$scratch"/{hosts,resolv.conf} /etc
cd "$PWD"

# The tests' users fetch dependencies from the same registry as whoever runs the tests. Every user can read this file,
# so it gets no token, and no address with a password in it.
npm config list | grep -E '^(registry|cafile|strict-ssl|proxy|https-proxy|noproxy) = [^@]*$' >"$scratch/npmrc" || :
chmod 644 "$scratch/npmrc"
unset "${!SUDO_@}" "${!XDG_@}"
HOME=$scratch/home TMPDIR=$scratch/tmp npm_config_userconfig=$scratch/npmrc "$@"
