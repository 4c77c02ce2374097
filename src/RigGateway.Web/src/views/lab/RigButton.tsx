import { getText } from "../../language";
import { currentBeat, getTopic, online } from "../../rig";
import { Button, getParam, Notice, useTask } from "../../ui";
import { clearRigBeat, getRigBeat, loadRigParameters } from "./rigBeat";

export function RigButton() {
  const loadTask = useTask([online.value, !currentBeat.value, !getTopic("twin").value?.c]);
  return (
    <>
      <span class="row">
        <Button small skipValidation icon="live" onClick={() => loadTask.run(loadRigParameters)}>
          {getText("lab.load-rig")}
        </Button>
        {getRigBeat() && (
          <Button
            small
            skipValidation
            kind="quiet"
            icon="close"
            label={getText("lab.hide-rig-beat")}
            onClick={clearRigBeat}
          />
        )}
      </span>
      <Notice level="warning">{loadTask.error ?? (getParam("rig_settling") && getText("lab.rig-settling"))}</Notice>
    </>
  );
}
