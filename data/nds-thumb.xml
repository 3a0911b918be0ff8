<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-nintendo-ds-rom">
    <!-- No comment element: it would replace the system's translated names for the type. -->
    <generic-icon name="application-x-executable"/>
    <!-- No *.nds either: every system has that, and a second type for it confuses COSMIC Files. -->
    <glob pattern="*.dsi"/>
    <!-- Outweighs *.gba. -->
    <glob pattern="*.ds.gba" weight="60"/>
    <!-- *.srl, *.ids and *.app also name unrelated files, so those go by the start of the header's logo,
         or by the stub that ndstool puts in its place, with that stub's CRC. -->
    <magic priority="60">
      <match type="string" offset="192" value="\x24\xff\xae\x51\x69\x9a\xa2\x21"/>
      <match type="string" offset="192" value="\xc8\x60\x4f\xe2">
        <match type="little16" offset="348" value="0x9e1a"/>
      </match>
    </magic>
  </mime-type>
</mime-info>
