import { formatDecimal } from "../../language";
import { Badge, isFiniteNumber, type Scene, type Trace } from "../../ui";
import { Legend } from "../../ui/chart/Legend";
import { getAxisRanges } from "../../ui/chart/ranges";
import { dashPatterns, formatAxisTitle, type Range } from "../../ui/chart/scene";

const [width, height] = [640, 200];
const plot = { left: 50, right: width - 10, top: 8, bottom: height - 36 };

/** About `maxCount` ticks, at a step of 1, 2 or 5 times a power of ten. */
function getTicks([min, max]: Range, maxCount: number): number[] {
  const power = 10 ** Math.floor(Math.log10((max - min) / maxCount));
  const step = power * ([1, 2, 5].find((factor) => (max - min) / (factor * power) <= maxCount) ?? 10);
  const first = Math.ceil(min / step - 1e-9);
  return Array.from({ length: Math.floor(max / step + 1e-9) - first + 1 }, (_, i) => (first + i) * step);
}

const formatTick = (value: number) => formatDecimal(+value.toPrecision(6)).replace("-", "−");

/** Renders `scene` as SVG, because a canvas would print blurred and in the screen's theme. */
export function PrintedChart({ scene }: { scene: Scene }) {
  const { x: xRange, y: yRange } = getAxisRanges(scene);
  const scaleX = (value: number) =>
    plot.left + ((plot.right - plot.left) * (value - xRange[0])) / (xRange[1] - xRange[0]);
  const scaleY = (value: number) =>
    plot.bottom - ((plot.bottom - plot.top) * (value - yRange[0])) / (yRange[1] - yRange[0]);
  const getPath = (trace: Trace) =>
    Array.from(trace.y, (value, i) =>
      isFiniteNumber(value)
        ? `${isFiniteNumber(trace.y[i - 1]) ? "L" : "M"}${scaleX(trace.x[i] ?? 0).toFixed(1)} ${scaleY(value).toFixed(1)}`
        : "",
    ).join("");

  return (
    <figure class="chart printed">
      <figcaption>
        <span class="chart-title">
          {scene.title} {scene.origin && <Badge kind={scene.origin} />}
        </span>
        {scene.traces.length > 1 && <Legend traces={scene.traces} />}
      </figcaption>
      <svg viewBox={`0 0 ${width} ${height}`} role="img" aria-label={scene.title}>
        {getTicks(xRange, 10).map((tick) => (
          <g key={tick}>
            <line x1={scaleX(tick)} x2={scaleX(tick)} y1={plot.top} y2={plot.bottom} />
            <text x={scaleX(tick)} y={plot.bottom + 15}>
              {formatTick(tick)}
            </text>
          </g>
        ))}
        {getTicks(yRange, 7).map((tick) => (
          <g key={tick}>
            <line x1={plot.left} x2={plot.right} y1={scaleY(tick)} y2={scaleY(tick)} />
            <text x={plot.left - 6} y={scaleY(tick) + 4} text-anchor="end">
              {formatTick(tick)}
            </text>
          </g>
        ))}
        <text x={(plot.left + plot.right) / 2} y={height - 4}>
          {formatAxisTitle(scene.x)}
        </text>
        <text transform={`translate(12 ${(plot.top + plot.bottom) / 2}) rotate(-90)`}>{formatAxisTitle(scene.y)}</text>
        {scene.traces.map((trace) => (
          <path
            key={trace.label}
            d={getPath(trace)}
            stroke-width={trace.width ?? 1.8}
            stroke-dasharray={dashPatterns[trace.style ?? "solid"].join(" ")}
            style={{ stroke: `var(--${trace.color})` }}
          />
        ))}
        {scene.marks?.map(
          (mark) =>
            isFiniteNumber(mark.x) &&
            isFiniteNumber(mark.y) && (
              <g key={mark.label} class="mark" transform={`translate(${scaleX(mark.x)} ${scaleY(mark.y)})`}>
                <circle r={3.5} />
                <text x={-9} y={-6}>
                  {mark.label}
                </text>
              </g>
            ),
        )}
      </svg>
    </figure>
  );
}
