<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-mechdesk-design">
    <comment>mechdesk design</comment>
    <sub-class-of type="application/json"/>
    <icon name="mechdesk"/>
    <glob pattern="*.mechdesk"/>
  </mime-type>
  <mime-type type="application/x-mechdesk-mechanism">
    <comment>mechdesk mechanism</comment>
    <sub-class-of type="application/json"/>
    <icon name="mechdesk"/>
    <glob pattern="*.mech.json" weight="60"/>
  </mime-type>
</mime-info>
