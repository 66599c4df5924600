<pnml>
  <net active="true" id="tower" type="P/T net">
    <place id="low" initialMarking="3" invariant="&lt; inf" positionX="1.0" nameOffsetX="0"/>
    <place id="mid" initialMarking="0" invariant="&lt; inf"/>
    <place id="café" initialMarking="0" invariant="&lt; inf"/>
    <transition id="t1" angle="0" priority="0" urgent="false"/>
    <transition id="t2" angle="0" priority="0" urgent="false"/>
    <arc id="low to t1" inscription="[0,inf)" source="low" target="t1" type="timed" weight="2"/>
    <arc id="t1 to low" inscription="1" source="t1" target="low" type="normal" weight="1"/>
    <arc id="t1 to mid" inscription="1" source="t1" target="mid" type="normal"/>
    <inputArc inscription="[0,inf)" source="mid" target="t2" weight="2"/>
    <outputArc inscription="1" source="t2" target="mid"/>
    <outputArc inscription="1" source="t2" target="café"/>
  </net>
</pnml>
