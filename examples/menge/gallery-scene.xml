<?xml version="1.0"?>
<!-- A hall, a ramp out of its east side, and a gallery that leads back above the hall. -->
<Experiment>
  <SpatialQuery type="nav_mesh" file_name="gallery.nav"/>
  <Elevation type="nav_mesh" file_name="gallery.nav"/>
  <Common time_step="0.1"/>
  <AgentProfile name="visitor">
    <Common r="0.19" max_speed="2" max_accel="5" class="1">
      <Property name="pref_speed" dist="n" mean="1.3" stddev="0.15"/>
    </Common>
    <ORCA tau="2" tauObst="0.15"/>
  </AgentProfile>
  <AgentGroup>
    <ProfileSelector type="const" name="visitor"/>
    <StateSelector type="const" name="Climb"/>
    <Generator type="hex_lattice" anchor_x="5" anchor_y="0.5" alignment="center" row_direction="x" density="1.5" width="8" population="30"/>
    <Generator type="nav_mesh_explicit" file_name="gallery.nav" group_name="hall">
      <Agent p_x="2" p_y="6"/>
    </Generator>
  </AgentGroup>
</Experiment>
