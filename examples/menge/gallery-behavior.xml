<?xml version="1.0"?>
<BFSM>
  <GoalSet id="0">
    <Goal type="AABB" id="0" min_x="0" max_x="17" min_y="4" max_y="8"/>
  </GoalSet>
  <State name="Climb" final="0">
    <GoalSelector type="explicit" goal_set="0" goal="0"/>
    <VelComponent type="nav_mesh" file_name="gallery.nav"/>
  </State>
  <State name="Browse" final="0">
    <GoalSelector type="offset" dist="u" min_x="-16" max_x="-6" min_y="0" max_y="3"/>
    <VelComponent type="goal"/>
  </State>
  <State name="Look" final="1"/>
  <!-- Conditions know no levels, so the way up is told by the landing. -->
  <State name="Cross" final="0">
    <GoalSelector type="shared" state_name="Climb"/>
    <VelComponent type="nav_mesh" file_name="gallery.nav"/>
  </State>
  <Transition from="Climb" to="Cross">
    <Condition type="AABB" inside="1" min_x="20" max_x="23" min_y="0" max_y="8"/>
  </Transition>
  <Transition from="Cross" to="Browse">
    <Condition type="goal_reached" distance="0"/>
  </Transition>
  <Transition from="Browse" to="Look">
    <Condition type="timer" per_agent="1" dist="u" min="10" max="14"/>
  </Transition>
</BFSM>
