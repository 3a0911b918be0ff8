#!/bin/bash
# session.sh COMMAND...: runs COMMAND on a private display and session bus, with the settings kept in $HOME.
# Dolphin caches nothing unless the thumbnails folder exists.
mkdir -p "$HOME"/{run,.config,.cache/thumbnails} && chmod 700 "$HOME/run"
export XDG_RUNTIME_DIR=$HOME/run GSETTINGS_BACKEND=keyfile GSK_RENDERER=cairo GTK_A11Y=none NO_AT_BRIDGE=1 \
  GTK_USE_PORTAL=0 GVFS_DISABLE_FUSE=1 GIO_USE_VOLUME_MONITOR=unix
# Without -noreset the display restarts when its last client leaves, and drops one that is just connecting.
exec xvfb-run -a -s '-screen 0 1100x700x24 -nolisten tcp -noreset' dbus-run-session -- "$@"
