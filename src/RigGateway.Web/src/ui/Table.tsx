import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { getText } from "../language";

export interface Column<Row> {
  title: string;
  unit?: string;
  /** Aligns the column to the right. */
  numeric?: boolean;
  renderCell(row: Row): ComponentChildren;
}

interface Props<Row> {
  /** The accessible name. */
  label: string;
  columns: readonly Column<Row>[];
  rows: readonly Row[];
  getRowKey?(row: Row): string;
  /** Shown in place of a table with no rows. */
  empty?: string;
}

/** Scrolls horizontally on overflow, with a hint, because phones show no scroll bar. */
export function Table<Row>({ label, columns, rows, getRowKey, empty }: Props<Row>) {
  const scroller = useRef<HTMLElement>(null);
  const [isOverflowing, setOverflowing] = useState(false);
  const isEmpty = rows.length === 0 && empty;
  useLayoutEffect(() => {
    const element = scroller.current;
    if (!element?.firstElementChild) return;
    const observer = new ResizeObserver(() => setOverflowing(element.scrollWidth > element.clientWidth + 1));
    observer.observe(element);
    observer.observe(element.firstElementChild);
    return () => observer.disconnect();
  }, [isEmpty]);
  if (isEmpty) return <p class="empty">{empty}</p>;
  const getAlignmentClass = (column: Column<Row>) => (column.numeric ? "numeric" : undefined);
  return (
    <>
      {isOverflowing && <p class="hint table-hint">{getText("common.scroll-hint")} →</p>}
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll it. */}
      <section ref={scroller} class="table" aria-label={getText("common.table-label", { label })} tabIndex={0}>
        <table>
          <thead>
            <tr>
              {columns.map((column) => (
                <th key={column.title + column.unit} scope="col" class={getAlignmentClass(column)}>
                  {column.title} {column.unit && <span class="unit">{column.unit}</span>}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map((row, index) => (
              <tr key={getRowKey?.(row) ?? index}>
                {columns.map((column) => (
                  <td key={column.title + column.unit} class={getAlignmentClass(column)}>
                    {column.renderCell(row)}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </section>
    </>
  );
}
