import "./shell.css";
import { useEffect, useRef } from "preact/hooks";
import { getText } from "../language";
import { connectionState } from "../rig/connection";
import { Button, getHref, LazyView, route, ViewsContext } from "../ui";
import { Banners } from "./Banners";
import { Header } from "./Header";
import { Menu } from "./Menu";
import { PasswordForm } from "./PasswordForm";
import { views } from "./views";

export function App() {
  const view = views.find(({ name }) => name === route.value.view);
  const title = view?.title ?? getText("shell.not-found");
  const main = useRef<HTMLElement>(null);
  useEffect(() => {
    document.title = `${title} · RigGateway`;
    scrollTo(0, 0);
  }, [title]);

  return (
    <ViewsContext.Provider value={views}>
      <Button class="skip" onClick={() => main.current?.focus()}>
        {getText("shell.skip-to-content")}
      </Button>
      <Header title={title} />
      <Menu current={view} />
      <main ref={main} class="stack" tabIndex={-1}>
        <Banners />
        {connectionState.value === "password" ? (
          <PasswordForm />
        ) : view ? (
          <LazyView key={view.name} view={view} />
        ) : (
          <p class="empty">
            {getText("shell.unknown-view")} <a href={getHref("live")}>{getText("shell.watch-rig")}</a>
          </p>
        )}
      </main>
    </ViewsContext.Provider>
  );
}
