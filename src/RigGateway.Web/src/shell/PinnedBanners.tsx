import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { getText } from "../language";

/** Sticky banners under the header. On a small screen, several are truncated until expanded. */
export function PinnedBanners({ children }: { children: ComponentChildren }) {
  const element = useRef<HTMLDivElement>(null);
  const [isExpanded, setExpanded] = useState(false);

  // Other sticky elements are offset by `--pinned`.
  useLayoutEffect(() => {
    const observer = new ResizeObserver(() => {
      const height = element.current?.offsetHeight ?? 0;
      requestAnimationFrame(() => document.documentElement.style.setProperty("--pinned", `${height}px`));
      if (height === 0) setExpanded(false);
    });
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, []);

  return (
    <div ref={element} class={`pinned ${isExpanded ? "" : "brief"}`}>
      {children}
      <button type="button" class="pinned-more" aria-expanded={isExpanded} onClick={() => setExpanded(!isExpanded)}>
        {isExpanded ? getText("shell.shorten") : getText("shell.read-in-full")}
      </button>
    </div>
  );
}
