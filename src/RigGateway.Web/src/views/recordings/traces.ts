import { getText } from "../../language";
import { getChannelStyle, type Trace } from "../../ui";
import type { Channel } from "./api";
import type { Curve } from "./useCurves";

const overlayStyles = [
  { color: "a", style: "solid" },
  { color: "b", style: "dashed" },
  { color: "c", style: "dotted" },
  { color: "d", style: "dash-dot" },
] as const;

/** Above this span the beats merge into a band, so the twin and dashes are omitted. */
const beatsVisibleSeconds = 45;

const truncateName = (text: string) => (text.length > 28 ? `${text.slice(0, 27)}…` : text);

/** The traces for `span` seconds: one recording with its twin, or several in distinct styles if `overlaid`. */
export function createTraces(curves: Curve[], overlaid: boolean, span: number, secondsPerUnit: number) {
  const isZoomedIn = span <= beatsVisibleSeconds;
  // Once there are more beats than slices, a wider line closes the band that they form.
  const stroke = isZoomedIn ? { width: 1.75 } : span < 300 ? { width: 1.25 } : { width: 2.75, opacity: 0.6 };

  function createTrace({ getLine, shift }: Curve, channel: Channel, appearance: Omit<Trace, "x" | "y">): Trace {
    const { x, y } = getLine(channel);
    return { x: x.map((time) => (time + shift) / secondsPerUnit), y, ...stroke, ...appearance };
  }

  const createSensorTraces = (channel: "pressure" | "flow") =>
    curves.map((curve, i) => {
      if (!overlaid) return createTrace(curve, channel, { label: getText("shared.rig"), color: channel });
      const { color, style } = overlayStyles[i] ?? overlayStyles[0];
      const { name, simulated } = curve.recording;
      const origin =
        simulated === curves[0]?.recording.simulated
          ? ""
          : ` (${simulated ? getText("common.simulated") : getText("common.measured")})`;
      const appearance = isZoomedIn ? { style } : { opacity: 0.65 };
      return createTrace(curve, channel, {
        label: `${"ABCD"[i]}: ${truncateName(name)}${origin}`,
        color,
        ...appearance,
      });
    });

  const twin = (isZoomedIn && !overlaid ? curves : [])
    .map((curve) =>
      createTrace(curve, "model", {
        label: getText("recordings.twin-derived"),
        color: "model",
        style: "dashed",
        width: 1.5,
      }),
    )
    .filter(({ x }) => x.length > 0);
  const additional = ((!overlaid && curves[0]?.additional) || []).map(({ name, x, ...channel }, i) => ({
    ...channel,
    ...getChannelStyle(i),
    ...stroke,
    label: name,
    x: x.map((time) => time / secondsPerUnit),
  }));
  const filterByQuantity = (axisQuantity: string) => additional.filter(({ quantity }) => quantity === axisQuantity);
  return {
    pressure: [...createSensorTraces("pressure"), ...twin, ...filterByQuantity("pressure")],
    flow: [...createSensorTraces("flow"), ...filterByQuantity("flow")],
    others: filterByQuantity("other"),
  };
}
