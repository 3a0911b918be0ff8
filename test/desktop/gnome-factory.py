#!/usr/bin/python3
"""gnome-factory.py FILE [TIMES]: thumbnails FILE as Nautilus does, sandbox included.

With TIMES, it does so that often and prints the seconds that each took.
"""
import sys
import time

import gi

gi.require_version("GnomeDesktop", "3.0")
from gi.repository import Gio, GnomeDesktop

file = Gio.File.new_for_path(sys.argv[1])
info = file.query_info("standard::content-type,time::modified", 0, None)
uri, mime, modified = file.get_uri(), info.get_content_type(), info.get_attribute_uint64("time::modified")
factory = GnomeDesktop.DesktopThumbnailFactory.new(GnomeDesktop.DesktopThumbnailSize.LARGE)
if not factory.can_thumbnail(uri, mime, modified):
    sys.exit(f"no thumbnailer for {mime}, or a failure is cached")
for _ in range(int(sys.argv[2]) if sys.argv[2:] else 1):
    start = time.perf_counter()
    factory.save_thumbnail(factory.generate_thumbnail(uri, mime, None), uri, modified, None)
    print(time.perf_counter() - start)
