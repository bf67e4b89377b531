<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="model/vrml">
    <glob pattern="*.wrl"/>
    <glob pattern="*.wrz"/>
    <glob pattern="*.wrl.gz"/>
  </mime-type>
  <mime-type type="model/x3d+xml">
    <comment>X3D world</comment>
    <sub-class-of type="application/xml"/>
    <glob pattern="*.x3d"/>
    <glob pattern="*.x3dz"/>
    <glob pattern="*.x3d.gz"/>
  </mime-type>
  <mime-type type="model/x3d-vrml">
    <comment>X3D world in ClassicVRML</comment>
    <alias type="model/x3d+vrml"/>
    <sub-class-of type="text/plain"/>
    <magic>
      <match type="string" offset="0" value="#X3D V"/>
    </magic>
    <glob pattern="*.x3dv"/>
    <glob pattern="*.x3dvz"/>
    <glob pattern="*.x3dv.gz"/>
  </mime-type>
  <mime-type type="model/x3d+json">
    <comment>X3D world in JSON</comment>
    <sub-class-of type="application/json"/>
    <glob pattern="*.x3dj"/>
  </mime-type>
</mime-info>
