<?xml version="1.0" encoding="UTF-8" standalone="no" ?>
<package format="1" xmlns="https://wiki.freecad.org/Package_Metadata">
  <name>Stability</name>
  <description>Ship hydrostatics and stability from a solid or a mesh: loading, intact and damage criteria, the subdivision index, second generation criteria, hull reshaping, lines plan and stability booklet, drawn in the 3D view.</description>
  <version>0.2.0</version>
  <date>2026-12-20</date>
  <maintainer email="maintainers@users.noreply.stability.example">Stability maintainers</maintainer>
  <license file="LICENSE">LGPL-2.1-or-later</license>
  <icon>icons/Stability_Workbench.svg</icon>
  <freecadmin>0.20.0</freecadmin>
  <pythonmin>3.11</pythonmin>
  <tag>ship</tag>
  <tag>naval architecture</tag>
  <tag>hydrostatics</tag>
  <tag>stability</tag>

  <content>
    <workbench>
      <name>Stability</name>
      <classname>StabilityWorkbench</classname>
      <subdirectory>./</subdirectory>
      <icon>icons/Stability_Workbench.svg</icon>
      <depend type="python">numpy</depend>
      <depend type="python">scipy</depend>
      <depend type="python">matplotlib</depend>
      <depend type="python" optional="true">numba</depend>
      <!-- trimesh only reads PLY meshes. -->
      <depend type="python" optional="true">trimesh</depend>
      <depend type="python" optional="true">ezdxf</depend>
      <depend type="python" optional="true">openpyxl</depend>
    </workbench>
  </content>
</package>
