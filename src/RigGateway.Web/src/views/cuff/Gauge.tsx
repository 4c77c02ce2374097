import { getText } from "../../language";
import type { Pressures } from "../../rig";
import { formatFixed, isFiniteNumber } from "../../ui";

const fullScale = 300;
const sweepDegrees = 300;

const getAngle = (mmHg: number) => (Math.min(Math.max(mmHg, 0), fullScale) / fullScale - 0.5) * sweepDegrees;

function getPoint(mmHg: number, radius: number): [x: number, y: number] {
  const radians = (getAngle(mmHg) * Math.PI) / 180;
  return [radius * Math.sin(radians), -radius * Math.cos(radians)];
}

const getTickValues = (step: number) => Array.from({ length: fullScale / step + 1 }, (_, index) => index * step);
const getTickPaths = (step: number, inner: number) =>
  getTickValues(step).map((mmHg) => `M${getPoint(mmHg, inner)}L${getPoint(mmHg, 86)}`);

const dial = (
  <>
    <circle class="cuff-face" r="99" />
    <path class="cuff-ticks" d={getTickPaths(2, 82.5).join("")} />
    <path class="cuff-ticks major" d={getTickPaths(10, 79).join("") + getTickPaths(20, 76).join("")} />
    {getTickValues(20).map((mmHg) => (
      <text key={mmHg} x={getPoint(mmHg, 65)[0]} y={getPoint(mmHg, 66)[1]}>
        {mmHg}
      </text>
    ))}
  </>
);

function Arc({ pressures, radius, kind }: { pressures?: Pressures; radius: number; kind: string }) {
  const [low, high] = [pressures?.diastolic_mmhg, pressures?.systolic_mmhg];
  if (!isFiniteNumber(low) || !isFiniteNumber(high)) return null;
  const largeArcFlag = getAngle(high) - getAngle(low) > 180 ? 1 : 0;
  return (
    <path
      class={`cuff-arc ${kind}`}
      d={`M${getPoint(low, radius)}A${radius} ${radius} 0 ${largeArcFlag} 1 ${getPoint(high, radius)}`}
    />
  );
}

/** An aneroid gauge that shows `mmHg`, with `estimate` and `truth` as arcs on its rim. */
export function Gauge({ mmHg, estimate, truth }: { mmHg: number; estimate?: Pressures; truth?: Pressures }) {
  return (
    <svg class="cuff-gauge" viewBox="-100 -100 200 200" role="img" aria-label={getText("cuff.cuff-pressure-gauge")}>
      {dial}
      <Arc pressures={truth} radius={89.5} kind="truth" />
      <Arc pressures={estimate} radius={94.5} kind="read" />
      <text class="cuff-digits" y="40">
        {mmHg > 0 && formatFixed(mmHg)}
      </text>
      <text y="82">mmHg</text>
      <path
        class={`cuff-needle ${mmHg > 0 ? "" : "resting"}`}
        d="M-2.2 16-.5-82h1L2.2 16z"
        style={{ rotate: `${getAngle(mmHg)}deg` }}
      />
      <circle class="cuff-hub" r="4.5" />
    </svg>
  );
}
