#!/usr/bin/python3
"""tumbler.py FILE: asks Thunar's thumbnail service, on the session bus, for FILE."""
import sys

from gi.repository import Gio, GLib

SERVICE = "org.freedesktop.thumbnails.Thumbnailer1"
file = Gio.File.new_for_path(sys.argv[1])
mime = file.query_info("standard::content-type", 0, None).get_content_type()
bus, loop, signals = Gio.bus_get_sync(Gio.BusType.SESSION), GLib.MainLoop(), {}


def on_signal(_bus, _sender, _path, _interface, name, args):
    signals[name] = args
    if name == "Finished":
        loop.quit()


bus.signal_subscribe(None, SERVICE, None, None, None, 0, on_signal)
request = GLib.Variant("(asasssu)", ([file.get_uri()], [mime], "normal", "default", 0))
bus.call_sync(SERVICE, "/" + SERVICE.replace(".", "/"), SERVICE, "Queue", request, None, 0, 30000)
GLib.timeout_add_seconds(30, loop.quit)
loop.run()
if "Ready" not in signals:
    sys.exit(signals["Error"][3] if "Error" in signals else "no answer in 30 s")
