import "./chart.css";
import { useSignal } from "@preact/signals";
import type { ComponentChildren, RefObject } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { getText } from "../../language";
import { Badge } from "../Badge";
import { Button } from "../Button";
import { theme } from "../theme";
import type { CursorReading } from "./cursor";
import { saveImage } from "./image";
import { CursorValues, Legend } from "./Legend";
import { Plot } from "./plot";
import { formatAxisTitle, type Range, type Scene } from "./scene";

interface Props extends Scene {
  /** Any CSS length. */
  height?: string;
  /** Charts with the same key share one cursor. */
  sync?: string;
  /** Enables selecting an x range by mouse drag. */
  onSelect?(range: Range): void;
  /** Receives the plot, for `saveImage([plot])` or `plot.showScene(scene)`. */
  plotRef?: RefObject<Plot | null>;
  /** Buttons in place of the PNG download. */
  actions?: ComponentChildren;
  /** Shown over a chart that has nothing to draw. */
  empty?: string | false;
}

/** A chart with a title, a legend, a cursor for mouse, finger and arrow keys, and a PNG download. */
export function Chart({ height, sync, onSelect, plotRef, actions, empty, ...scene }: Props) {
  const element = useRef<HTMLDivElement>(null);
  const ownRef = useRef<Plot>(null);
  const plot = plotRef ?? ownRef;
  const latestOnSelect = useRef(onSelect);
  latestOnSelect.current = onSelect;
  const cursor = useSignal<{ reading: CursorReading; scene: Scene }>();

  useLayoutEffect(() => {
    if (!element.current) return;
    const created: Plot = new Plot(element.current, scene, {
      sync,
      onSelect: onSelect && ((range) => latestOnSelect.current?.(range)),
      onRead(reading) {
        cursor.value = reading && { reading, scene: created.scene };
      },
    });
    plot.current = created;
    const unsubscribeTheme = theme.subscribe(() => created.showScene(created.scene));
    return () => {
      unsubscribeTheme();
      created.dispose();
      plot.current = null;
    };
  }, [sync, onSelect === undefined]);
  useLayoutEffect(() => plot.current?.showScene(scene));

  const downloadImage = () => plot.current && saveImage([plot.current], scene.title);
  const description = getText("common.chart-label", {
    title: scene.title,
    y: formatAxisTitle(scene.y),
    x: formatAxisTitle(scene.x),
  });
  return (
    <figure class="chart">
      <figcaption>
        <span class="chart-actions">
          {actions ?? (
            <Button
              kind="quiet"
              small
              icon="download"
              label={getText("common.save-png", { title: scene.title })}
              onClick={downloadImage}
            />
          )}
        </span>
        <span class="chart-title">
          {scene.title} {scene.origin && <Badge kind={scene.origin} />}
        </span>
        {scene.traces.filter((trace) => trace.label).length > 1 && <Legend traces={scene.traces} />}
      </figcaption>
      <div class="chart-area" style={{ height }}>
        {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the arrow keys move its cursor. */}
        <div ref={element} class="chart-plot" role="img" aria-label={description} tabIndex={0} />
        <CursorValues cursor={cursor} />
        {empty && <p class="chart-empty">{empty}</p>}
      </div>
    </figure>
  );
}
