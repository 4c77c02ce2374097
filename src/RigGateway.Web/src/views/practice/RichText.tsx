/** The instructor's text, in which **this** is bold. Anything else, markup included, stays text. */
export function RichText({ text }: { text: string }) {
  return <span>{text.split(/\*\*(.+?)\*\*/).map((part, i) => (i % 2 ? <strong key={i}>{part}</strong> : part))}</span>;
}
