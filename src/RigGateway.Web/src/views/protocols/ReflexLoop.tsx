import { getText } from "../../language";
import { currentBeat, getTopic, online, type ReflexState } from "../../rig";
import { Badge, formatFixed, Readout } from "../../ui";

const modelledBadge = (
  <span class="badge simulated" title={getText("common.simulated-hint")}>
    {getText("reflex.modelled")}
  </span>
);

/** The loop's four stages, clockwise: pressure, baroreceptors, efferent nerves and rate. */
export function ReflexLoop({ reflex }: { reflex: ReflexState }) {
  const beat = currentBeat.value;
  const origin = <Badge kind={getTopic("info").value?.simulated ? "simulated" : "measured"} />;
  return (
    <ol
      class={`protocols-loop ${reflex.on ? "closed" : ""} ${online.value ? "" : "stale"}`}
      aria-label={getText("reflex.loop")}
    >
      <li>
        <Readout
          label={getText("common.mean-pressure")}
          unit="mmHg"
          color="pressure"
          value={reflex.mean_mmhg ?? beat?.mean_mmhg}
          note={reflex.on && getText("reflex.set-point-value", { set_point_mmhg: formatFixed(reflex.set_point_mmhg) })}
        />
        {origin}
      </li>
      <li>
        <Readout
          label={getText("reflex.baroreceptors")}
          unit="Hz"
          color="model"
          decimals={1}
          value={reflex.baroreceptor_hz}
        />
        {modelledBadge}
      </li>
      <li>
        <Readout label={getText("reflex.vagus")} unit="Hz" color="c" decimals={1} value={reflex.vagal_hz} />
        <Readout label={getText("reflex.sympathetic")} unit="Hz" color="d" decimals={1} value={reflex.sympathetic_hz} />
        {modelledBadge}
      </li>
      <li>
        <Readout
          label={getText("reflex.pump-rate")}
          unit={getText("common.bpm")}
          color="a"
          value={reflex.bpm ?? beat?.bpm}
          note={reflex.on && getText("reflex.gain-value", { gain: formatFixed(reflex.gain, 1) })}
        />
      </li>
    </ol>
  );
}
