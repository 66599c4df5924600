<pnml>
  <net id="tower" type="P/T net">
    <token id="Default" enabled="true" red="0" green="0" blue="0"/>
    <place id="low"><initialMarking><value>Default,3</value></initialMarking><capacity><value>0</value></capacity></place>
    <place id="mid"><initialMarking><value>0</value></initialMarking></place>
    <place id="café"/>
    <transition id="t1"><rate><value>1.0</value></rate><timed><value>false</value></timed><priority><value>1</value></priority></transition>
    <transition id="t2"><rate><value>2.5</value></rate><timed><value>false</value></timed><priority><value>1</value></priority></transition>
    <arc id="a" source="low" target="t1"><inscription><value>Default,2</value></inscription><type value="normal"/></arc>
    <arc id="b" source="t1" target="low"><inscription><value>1</value></inscription><tagged><value>false</value></tagged></arc>
    <arc id="c" source="t1" target="mid"><arcpath id="000" x="1" y="2"/></arc>
    <arc id="d" source="mid" target="t2"><inscription><value>2</value></inscription></arc>
    <arc id="e" source="t2" target="mid"/>
    <arc id="f" source="t2" target="café"/>
  </net>
</pnml>
