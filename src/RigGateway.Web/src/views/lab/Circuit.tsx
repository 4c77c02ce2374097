import type { ModelName } from "../../rig";
import { hasL, hasZc } from "./models";

// Each element is 24 units long.
const resistor = "l2 -4 4 8 4 -8 4 8 4 -8 4 8 2 -4";
const verticalResistor = "l4 2 -8 4 8 4 -8 4 8 4 -8 4 4 2";
const inductor = "a3 4.5 0 0 1 6 0".repeat(4);

/** The SVG path from the source to the compliance, and its label positions. */
const proximal: Record<ModelName, { path: string; zc?: [number, number]; l?: [number, number] }> = {
  wk2: { path: "M14 22H104" },
  wk3: { path: `M14 22H47${resistor}H104`, zc: [59, 13] },
  wk4s: { path: `M14 22H28${resistor}H66${inductor}H104`, zc: [40, 13], l: [78, 13] },
  wk4p: { path: `M14 22H36M36 22V17H47${resistor}H82V22H104M36 22V33H47${inductor}H82V22`, zc: [59, 9], l: [59, 45] },
};

/** A model as its electrical analogue: the pump is a current source, and pressure is voltage. */
export function Circuit({ model }: { model: ModelName }) {
  const { path, zc = [], l = [] } = proximal[model];
  return (
    <svg class="lab-circuit" viewBox="0 0 160 68" aria-hidden="true">
      <path d="M14 22V34M14 52V64H136V55M104 64V46M104 22V40M104 22H136V31M14 48V38M11 41l3 -3 3 3" />
      <circle cx="14" cy="43" r="9" />
      <path d={`${path}M95 40h18M95 46h18M136 31${verticalResistor}`} />
      <text x="120" y="47">
        C
      </text>
      <text x="149" y="47">
        R
      </text>
      {hasZc(model) && (
        <text x={zc[0]} y={zc[1]}>
          Zc
        </text>
      )}
      {hasL(model) && (
        <text x={l[0]} y={l[1]}>
          L
        </text>
      )}
    </svg>
  );
}
