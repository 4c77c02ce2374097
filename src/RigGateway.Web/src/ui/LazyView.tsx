import { type ComponentType, createContext } from "preact";
import { useErrorBoundary } from "preact/hooks";
import { getText } from "../language";
import { Button } from "./Button";
import type { IconName } from "./Icon";
import { Notice } from "./Notice";
import { useLoad } from "./tasks";

export interface View {
  /** The route, `#/name`, and the icon. */
  name: IconName;
  title: string;
  /** A shorter title for the menu. */
  label?: string;
  /** Whether the menu link restores the view's last route parameters. */
  keepsParams?: boolean;
  loadModule(): Promise<{ default: ComponentType }>;
}

/** The list of views, for a view that embeds another. */
export const ViewsContext = createContext<View[]>([]);

/** Imports a view on first use. Its error boundary keeps the header and Stop working. */
export function LazyView({ view }: { view: View }) {
  const { result, error } = useLoad<{ default: ComponentType }>(view.loadModule, []);
  const [renderError] = useErrorBoundary((thrownError) => console.error(thrownError));
  if (!error && !renderError)
    return result ? <result.default /> : <p class="empty loading">{getText("common.loading")}</p>;
  return (
    <Notice level="error" action={<Button onClick={() => location.reload()}>{getText("common.reload")}</Button>}>
      {renderError ? getText("common.view-failed") : getText("common.view-load-failed")}
    </Notice>
  );
}
