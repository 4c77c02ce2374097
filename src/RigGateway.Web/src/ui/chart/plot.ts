import "uplot/dist/uPlot.min.css";
import uPlot from "uplot";
import { formatDecimal } from "../../language";
import { isFiniteNumber } from "../format";
import { getDesignToken } from "../theme";
import { bindTouchAndKeys, type CursorReading, readCursor } from "./cursor";
import { getCanvasFont, getFontScale, paintScene } from "./paint";
import { getAxisRanges } from "./ranges";
import { formatAxisTitle, type Range, type Scene } from "./scene";

export interface PlotOptions {
  /** Charts with the same key share one cursor. */
  sync?: string;
  onRead(reading: CursorReading | undefined): void;
  onSelect?(range: Range): void;
}

const scaleNames = ["x", "y", "y2"] as const;

/** Draws scenes on a canvas that fills `element`. uPlot provides the axes, cursor and selection. */
export class Plot {
  private chart?: uPlot;
  private layout = "";
  private axisRanges: ReturnType<typeof getAxisRanges>;
  private size = getFontScale();
  private listeners = new AbortController();
  private readonly observer = new ResizeObserver(() => this.handleResize());

  constructor(
    private readonly element: HTMLElement,
    public scene: Scene,
    private readonly options: PlotOptions,
  ) {
    this.axisRanges = getAxisRanges(scene);
    this.observer.observe(element);
    void document.fonts.ready.then(() => this.chart?.redraw(false, true));
  }

  get canvas(): HTMLCanvasElement | undefined {
    return this.chart?.ctx.canvas;
  }

  showScene(scene: Scene): void {
    [this.scene, this.axisRanges] = [scene, getAxisRanges(scene)];
    const axes = scaleNames.map(
      (name) => scene[name] && [formatAxisTitle(scene[name]), scene[name].log, scene[name].hideLabels],
    );
    const layout = JSON.stringify([axes, scene.loop, this.size]);
    // uPlot is given only the corners, which set its scales.
    const corners = scaleNames.map((name) => [...this.axisRanges[name]]) as uPlot.AlignedData;
    if (this.chart && layout === this.layout) {
      this.chart.setData(corners);
      return;
    }
    this.destroyChart();
    this.layout = layout;
    this.listeners = new AbortController();
    this.chart = new uPlot(this.createOptions(), corners, this.element);
    bindTouchAndKeys(this.chart, this.element, this.listeners.signal);
  }

  dispose(): void {
    this.observer.disconnect();
    this.destroyChart();
  }

  private destroyChart(): void {
    this.listeners.abort();
    this.chart?.destroy();
    this.chart = undefined;
  }

  private handleResize(): void {
    this.size = getFontScale();
    this.chart?.setSize({ width: this.element.clientWidth, height: this.element.clientHeight });
    this.showScene(this.scene);
  }

  private createAxis(name: (typeof scaleNames)[number]): uPlot.Axis {
    const [axis, size] = [this.scene[name], this.size];
    if (!axis) return { scale: name, show: false };
    const formatPlainTick = (value: number) => formatDecimal(+value.toPrecision(10)).replace("-", "−");
    const formatTick = (value: number | null) =>
      isFiniteNumber(value) && !axis.hideLabels ? (this.scene[name]?.formatValue ?? formatPlainTick)(value) : "";
    return {
      scale: name,
      side: { x: 2, y: 3, y2: 1 }[name],
      stroke: () => getDesignToken("muted"),
      font: getCanvasFont(11.5 * size),
      label: axis.hideLabels ? undefined : formatAxisTitle(axis),
      labelFont: getCanvasFont(11.5 * size, 550),
      labelSize: 17 * size,
      size: (axis.hideLabels ? 6 : name === "x" ? 22 : 38) * size,
      gap: 5 * size,
      space: (name === "x" ? 64 : axis.log ? 18 : 30) * size,
      ticks: { show: false },
      grid: { show: name !== "y2", stroke: () => getDesignToken("grid"), width: 1 },
      values: (_, ticks) => ticks.map(formatTick),
    };
  }

  private createOptions(): uPlot.Options {
    const { sync, onRead, onSelect } = this.options;
    const createScale = (name: (typeof scaleNames)[number]): uPlot.Scale => ({
      time: false,
      distr: this.scene[name]?.log ? 3 : 1,
      range: () => [...this.axisRanges[name]],
    });
    const reportCursor = (chart: uPlot) => onRead(readCursor(chart, this.scene));
    const handleSelect = (chart: uPlot) => {
      const { left, width } = chart.select;
      if (width > 4) onSelect?.([chart.posToVal(left, "x"), chart.posToVal(left + width, "x")]);
      chart.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
    };
    return {
      width: this.element.clientWidth,
      height: this.element.clientHeight,
      padding: [8 * this.size, this.scene.y2 ? 0 : 12 * this.size, 0, 0],
      pxAlign: false,
      legend: { show: false },
      scales: { x: createScale("x"), y: createScale("y"), y2: createScale("y2") },
      axes: scaleNames.map((name) => this.createAxis(name)),
      series: [{}, ...["y", "y2"].map((name) => ({ scale: name, paths: () => null, points: { show: false } }))],
      cursor: {
        y: this.scene.loop ?? false,
        points: { show: false },
        drag: { x: onSelect !== undefined, y: false, setScale: false },
        sync: sync ? { key: sync } : undefined,
      },
      hooks: {
        draw: [(chart) => paintScene(chart, this.scene, this.size), reportCursor],
        setCursor: [reportCursor],
        setSelect: [handleSelect],
      },
    };
  }
}
