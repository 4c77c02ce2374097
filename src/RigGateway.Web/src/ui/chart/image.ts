import { saveFile } from "../../rig/http";
import { originNames } from "../Badge";
import { getDesignToken } from "../theme";
import { getCanvasFont, getFontScale } from "./paint";
import type { Plot } from "./plot";
import { dashPatterns } from "./scene";

/** Renders `plots` stacked on one canvas, each with its title, origin and legend. */
export function renderImage(plots: readonly Plot[]): HTMLCanvasElement {
  const scale = getFontScale() * devicePixelRatio;
  const [margin, lineHeight] = [16 * scale, 20 * scale];
  const canvas = document.createElement("canvas");
  const ctx = canvas.getContext("2d");
  if (!ctx) return canvas;
  const width = Math.max(...plots.map((plot) => plot.canvas?.width ?? 0)) + 2 * margin;

  const drawPlots = () => {
    let y = margin;
    for (const { scene, canvas: chart } of plots) {
      ctx.textBaseline = "middle";
      ctx.font = getCanvasFont(14 * scale, 600);
      ctx.fillStyle = getDesignToken("text");
      ctx.fillText(
        scene.origin ? `${scene.title} (${originNames[scene.origin]})` : scene.title,
        margin,
        y + lineHeight / 2,
      );
      ctx.font = getCanvasFont(12 * scale);
      y += lineHeight;
      let x = margin;
      for (const { label, color, style = "solid" } of scene.traces.filter((trace) => trace.label)) {
        const length = ctx.measureText(label).width + 42 * scale;
        if (x > margin && x + length > width) [x, y] = [margin, y + lineHeight];
        ctx.strokeStyle = getDesignToken(color);
        ctx.lineWidth = (style === "points" ? 5 : 2) * scale;
        ctx.lineCap = "round";
        ctx.setLineDash(dashPatterns[style].map((dash) => dash * scale));
        ctx.stroke(new Path2D(`M${x} ${y + lineHeight / 2}h${20 * scale}`));
        ctx.fillText(label, x + 26 * scale, y + lineHeight / 2);
        x += length;
      }
      if (chart) ctx.drawImage(chart, margin, Math.round(y + lineHeight));
      y += lineHeight + (chart?.height ?? 0) + margin;
    }
    return y;
  };

  // The legends wrap, so the height is known only after a first pass.
  [canvas.width, canvas.height] = [width, drawPlots()];
  ctx.fillStyle = getDesignToken("surface");
  ctx.fillRect(0, 0, canvas.width, canvas.height);
  drawPlots();
  return canvas;
}

export function saveImage(plots: readonly Plot[], title: string): void {
  const name = title.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-");
  renderImage(plots).toBlob((png) => png && saveFile(new File([png], `${name}.png`, { type: png.type })));
}
