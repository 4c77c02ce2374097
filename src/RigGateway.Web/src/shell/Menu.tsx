import { useState } from "preact/hooks";
import { getText } from "../language";
import { getHref, getLatestHref, Icon, type View } from "../ui";
import { LanguageSwitch } from "./LanguageSwitch";
import logo from "./logo.svg";
import { views } from "./views";

/** A sidebar, or on a phone a bottom bar that expands upwards. */
export function Menu({ current }: { current?: View }) {
  const [open, setOpen] = useState(false);
  return (
    <nav class={`menu ${open ? "open" : ""}`} aria-label={getText("shell.views")}>
      <img class="logo" src={logo} alt="RigGateway" />
      {views.map((view) => (
        <a
          key={view.name}
          href={view.keepsParams ? getLatestHref(view.name) : getHref(view.name)}
          aria-current={view === current ? "page" : undefined}
          onClick={() => setOpen(false)}
        >
          <Icon name={view.name} />
          {view.label ?? view.title}
        </a>
      ))}
      <LanguageSwitch />
      <button type="button" class="menu-more" aria-expanded={open} onClick={() => setOpen(!open)}>
        <Icon name={open ? "close" : "more"} />
        {getText("shell.more")}
      </button>
    </nav>
  );
}
