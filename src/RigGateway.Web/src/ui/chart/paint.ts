import uPlot from "uplot";
import { isFiniteNumber } from "../format";
import { getDesignToken } from "../theme";
import { dashPatterns, type Mark, type Scene, type Trace } from "./scene";

/** The root font size relative to 15 px, which scales text and line widths. */
export const getFontScale = () => Number.parseFloat(getComputedStyle(document.documentElement).fontSize) / 15;
export const getCanvasFont = (pixels: number, weight = 450) =>
  `${weight} ${Math.round(pixels)}px ${getDesignToken("font")}`;

type Point = [x: number, y: number];

/** Splits a trace at its gaps, in canvas pixels. */
function splitIntoPolylines(plot: uPlot, { x, y, right }: Trace, decimate: boolean): Point[][] {
  const result: Point[][] = [];
  let polyline: Point[] | undefined;
  for (let i = 0; i < x.length; i++) {
    const [valueX, valueY] = [x[i], y[i]];
    const point: Point = [
      plot.valToPos(valueX ?? NaN, "x", true),
      plot.valToPos(valueY ?? NaN, right ? "y2" : "y", true),
    ];
    if (!isFiniteNumber(point[0] + point[1])) {
      polyline = undefined;
      continue;
    }
    if (!polyline) {
      polyline = [];
      result.push(polyline);
    }
    // Decimation keeps the minimum and maximum of each pixel column.
    const [first, second] = [polyline.at(-2), polyline.at(-1)];
    if (decimate && first && second && Math.floor(first[0]) === Math.floor(point[0])) {
      [first[1], second[1]] = [Math.min(first[1], second[1], point[1]), Math.max(first[1], second[1], point[1])];
    } else {
      polyline.push(point);
    }
  }
  return result;
}

function paintDot(ctx: CanvasRenderingContext2D, [x, y]: Point, radius: number): void {
  ctx.beginPath();
  ctx.arc(x, y, radius, 0, 2 * Math.PI);
  ctx.fill();
}

function paintCross(ctx: CanvasRenderingContext2D, [x, y]: Point, radius: number): void {
  ctx.beginPath();
  for (const slope of [1, -1]) {
    ctx.moveTo(x - radius, y - slope * radius);
    ctx.lineTo(x + radius, y + slope * radius);
  }
  ctx.stroke();
}

/** A fill that fades downwards, because the axis need not start at zero and the area has no meaning. */
function createFadeGradient({ ctx, bbox }: uPlot, color: string): CanvasGradient {
  const gradient = ctx.createLinearGradient(0, bbox.top, 0, bbox.top + bbox.height);
  gradient.addColorStop(0, color);
  // The build may shorten a token to #rgb; reading it back from the canvas gives #rrggbb.
  ctx.fillStyle = color;
  gradient.addColorStop(1, `${ctx.fillStyle}00`);
  return gradient;
}

function paintTrace(plot: uPlot, trace: Trace, loop: boolean, scale: number): void {
  const { ctx, bbox } = plot;
  const { style = "solid", opacity = 1, width = style === "points" ? 3 : 2 } = trace;
  ctx.strokeStyle = ctx.fillStyle = getDesignToken(trace.color);
  ctx.lineWidth = width * scale;
  ctx.setLineDash(dashPatterns[style].map((length) => length * scale));
  for (const polyline of splitIntoPolylines(
    plot,
    trace,
    !loop && style !== "points" && trace.x.length > 2 * bbox.width,
  )) {
    ctx.globalAlpha = opacity;
    if (style === "crosses") {
      for (const point of polyline) paintCross(ctx, point, 7 * scale);
      continue;
    }
    if (style === "points" || polyline.length === 1) {
      for (const point of polyline) paintDot(ctx, point, width * scale);
      continue;
    }
    ctx.beginPath();
    for (const [x, y] of polyline) ctx.lineTo(x, y);
    ctx.stroke();
    if (!trace.fill) continue;
    for (const end of loop ? [] : [polyline.at(-1), polyline[0]]) ctx.lineTo(end?.[0] ?? 0, bbox.top + bbox.height);
    ctx.globalAlpha = (loop ? 0.08 : 0.2) * opacity;
    ctx.fillStyle = loop ? getDesignToken(trace.color) : createFadeGradient(plot, getDesignToken(trace.color));
    ctx.fill();
    ctx.fillStyle = getDesignToken(trace.color);
  }
}

function paintMark(plot: uPlot, mark: Mark, scale: number): void {
  const { ctx, bbox } = plot;
  const [right, bottom, gap] = [bbox.left + bbox.width, bbox.top + bbox.height, 6 * scale];
  const x = mark.x === undefined ? right : plot.valToPos(mark.x, "x", true);
  const y = mark.y === undefined ? bbox.top : plot.valToPos(mark.y, "y", true);
  if (x < bbox.left - 1 || x > right + 1) return;
  ctx.strokeStyle = ctx.fillStyle = getDesignToken(mark.color ?? "muted");
  if (mark.x !== undefined && mark.y !== undefined) {
    paintDot(ctx, [x, y], 4 * scale);
  } else {
    ctx.lineWidth = scale;
    ctx.setLineDash([4 * scale, 4 * scale]);
    ctx.beginPath();
    ctx.moveTo(x, y);
    ctx.lineTo(mark.x === undefined ? bbox.left : x, mark.y === undefined ? bottom : y);
    ctx.stroke();
  }
  if (!mark.label) return;
  ctx.font = getCanvasFont(12 * scale, 550);
  ctx.textBaseline = "alphabetic";
  ctx.textAlign = "left";
  const width = ctx.measureText(mark.label).width;
  const labelPosition: Point = [
    x + gap + width > right ? x - gap - width : x + gap,
    y < bbox.top + 3 * gap ? y + 2.4 * gap : y - gap,
  ];
  ctx.setLineDash([]);
  ctx.lineWidth = 3 * scale;
  ctx.strokeStyle = getDesignToken("surface");
  ctx.strokeText(mark.label, ...labelPosition);
  ctx.fillText(mark.label, ...labelPosition);
}

/** Paints a scene over the axes that uPlot has drawn. Its own series need one shared, sorted x; these do not. */
export function paintScene(plot: uPlot, scene: Scene, size: number): void {
  const { ctx, bbox } = plot;
  const scale = size * uPlot.pxRatio;
  ctx.save();
  ctx.beginPath();
  ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
  ctx.clip();
  ctx.lineJoin = ctx.lineCap = "round";
  ctx.fillStyle = getDesignToken("band");
  for (const { from, to } of scene.bands ?? []) {
    const left = plot.valToPos(from, "x", true);
    ctx.fillRect(left, bbox.top, plot.valToPos(to, "x", true) - left, bbox.height);
  }
  for (const trace of scene.traces) paintTrace(plot, trace, scene.loop ?? false, scale);
  ctx.globalAlpha = 1;
  for (const mark of scene.marks ?? []) paintMark(plot, mark, scale);
  ctx.restore();
}
