<?xml version="1.0"?>
<opsa-mef>
  <define-fault-tree name="Cooling">
    <define-gate name="NoCooling">
      <label>Two of the three pump trains are down, or the tank is empty.</label>
      <or>
        <basic-event name="Tank"/>
        <atleast min="2">
          <gate name="TrainA"/>
          <gate name="TrainB"/>
          <basic-event name="DieselPump"/>
        </atleast>
      </or>
    </define-gate>
    <define-gate name="TrainA">
      <or><basic-event name="PumpA"/><basic-event name="Power"/></or>
    </define-gate>
    <define-gate name="TrainB">
      <or><basic-event name="PumpB"/><basic-event name="Power"/></or>
    </define-gate>
  </define-fault-tree>
  <model-data>
    <define-parameter name="pump"><float value="0.02"/></define-parameter>
    <define-basic-event name="PumpA"><parameter name="pump"/></define-basic-event>
    <define-basic-event name="PumpB"><parameter name="pump"/></define-basic-event>
    <define-basic-event name="DieselPump">
      <mul><int value="5"/><parameter name="pump"/></mul>
    </define-basic-event>
    <define-basic-event name="Power"><float value="0.001"/></define-basic-event>
    <define-basic-event name="Tank"><float value="1e-4"/></define-basic-event>
  </model-data>
</opsa-mef>
