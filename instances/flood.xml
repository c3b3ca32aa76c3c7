<?xml version="1.0"?>
<opsa-mef>
  <define-initiating-event name="Leak" event-tree="Response"><parameter name="leaks-a-year"/></define-initiating-event>
  <define-event-tree name="Response">
    <define-functional-event name="Isolate"/>
    <define-functional-event name="Drain"/>
    <define-sequence name="Contained"/>
    <define-sequence name="Drained"/>
    <define-sequence name="Flooded"/>
    <initial-state>
      <fork functional-event="Isolate">
        <path state="works">
          <collect-formula><not><gate name="NoIsolation"/></not></collect-formula>
          <sequence name="Contained"/>
        </path>
        <path state="fails">
          <collect-formula><gate name="NoIsolation"/></collect-formula>
          <fork functional-event="Drain">
            <path state="works">
              <collect-formula><not><gate name="NoDrain"/></not></collect-formula>
              <sequence name="Drained"/>
            </path>
            <path state="fails">
              <collect-formula><gate name="NoDrain"/></collect-formula>
              <sequence name="Flooded"/>
            </path>
          </fork>
        </path>
      </fork>
    </initial-state>
  </define-event-tree>
  <define-fault-tree name="Systems">
    <define-gate name="NoIsolation">
      <or><basic-event name="Valve"/><basic-event name="Power"/></or>
    </define-gate>
    <define-gate name="NoDrain">
      <or><and><basic-event name="PumpA"/><basic-event name="PumpB"/></and><basic-event name="Power"/></or>
    </define-gate>
  </define-fault-tree>
  <define-CCF-group name="Pumps" model="beta-factor">
    <members><basic-event name="PumpA"/><basic-event name="PumpB"/></members>
    <distribution><float value="0.1"/></distribution>
    <factor level="2"><float value="0.2"/></factor>
  </define-CCF-group>
  <model-data>
    <define-parameter name="leaks-a-year"><float value="0.5"/></define-parameter>
    <define-basic-event name="Valve"><float value="0.05"/></define-basic-event>
    <define-basic-event name="Power"><float value="0.001"/></define-basic-event>
  </model-data>
</opsa-mef>
