#!/bin/bash
# share.sh LINE: serves ~/Games by WebDAV on this machine, mounts it through GVfs, and runs the shell line with the
# share's address in $URI and its folder in $FOLDER. It needs a session bus.
export URI=dav://127.0.0.1:21280/ FOLDER
rclone serve webdav --addr 127.0.0.1:21280 "$HOME/Games" >/dev/null 2>&1 &
server=$!
trap 'kill $server; fusermount3 -uz "$XDG_RUNTIME_DIR/gvfs"' EXIT
env -u GVFS_DISABLE_FUSE /usr/libexec/gvfsd --replace >/dev/null 2>&1 &
until gio mount -a "$URI" 2>/dev/null; FOLDER=$(compgen -G "$XDG_RUNTIME_DIR/gvfs/*"); do
  ((SECONDS < 20)) || exit 3
  sleep 1
done
unset GVFS_DISABLE_FUSE
bash -c "$1"
