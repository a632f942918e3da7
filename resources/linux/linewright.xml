<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-linewright">
    <comment>Linewright project</comment>
    <icon name="linewright"/>
    <glob pattern="*.linewright"/>
  </mime-type>
</mime-info>
