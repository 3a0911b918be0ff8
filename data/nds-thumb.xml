<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-nintendo-ds-rom">
    <comment>Nintendo DS ROM</comment>
    <generic-icon name="application-x-executable"/>
    <glob pattern="*.nds"/>
    <glob pattern="*.dsi"/>
    <!-- Outweighs *.gba. -->
    <glob pattern="*.ds.gba" weight="60"/>
    <!-- *.srl, *.ids and *.app also name unrelated files, so those go by the start of the header's logo. -->
    <magic priority="60">
      <match type="string" offset="192" value="\x24\xff\xae\x51\x69\x9a\xa2\x21"/>
    </magic>
  </mime-type>
</mime-info>
