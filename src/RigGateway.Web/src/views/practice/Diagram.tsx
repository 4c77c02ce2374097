import "./diagram.css";
import { useState } from "preact/hooks";
import type { DiagramPart } from "../../rig";
import { connections, partGraphics, viewBox } from "./drawing";

/** Wraps a long `name` at its last space, so that adjacent labels do not overlap. */
const wrapName = (name: string) => (name.length > 9 ? name.split(/ (?=\S+$)/) : [name]);

/** The rig's numbered parts. Selecting a list item highlights it in the drawing. */
export function Diagram({ parts }: { parts: DiagramPart[] }) {
  const [highlightedId, setHighlightedId] = useState<string>();
  return (
    <figure class="diagram">
      <svg viewBox={viewBox} role="img" aria-label={parts.map(({ name }) => name).join(", ")}>
        {connections}
        {parts.map(({ id, name }, index) => {
          const graphic = partGraphics[id];
          return (
            graphic && (
              <g key={id} class={id === highlightedId ? "lit" : undefined} onPointerEnter={() => setHighlightedId(id)}>
                <g class="shape">{graphic.shape}</g>
                <g transform={`translate(${graphic.number.join(" ")})`}>
                  <g class="number">
                    <circle r={11} />
                    <text y={4.5}>{index + 1}</text>
                  </g>
                </g>
                {wrapName(name).map((line, row) => (
                  <text key={line} class="name" x={graphic.name[0]} y={graphic.name[1] + 16 * row}>
                    {line}
                  </text>
                ))}
              </g>
            )
          );
        })}
      </svg>
      <ol>
        {parts.map(({ id, name, purpose }, index) => (
          <li key={id}>
            <button type="button" aria-pressed={id === highlightedId} onClick={() => setHighlightedId(id)}>
              <span class="number">{index + 1}</span>
              <span>
                <strong>{name}.</strong> {purpose}
              </span>
            </button>
          </li>
        ))}
      </ol>
    </figure>
  );
}
