import type { ComponentChildren } from "preact";
import { useContext, useId } from "preact/hooks";
import { FieldGroupContext, Form } from "./Form";

interface Props {
  title?: string;
  /** Badges and buttons, to the right of the title. */
  actions?: ComponentChildren;
  class?: string;
  children: ComponentChildren;
}

/** A card is a `Form` of its own, unless it is inside one. */
export function Card({ title, actions, class: extraClass = "", children }: Props) {
  const id = useId();
  const parentFields = useContext(FieldGroupContext);
  return (
    <Form fields={parentFields ?? undefined}>
      <section class={`card ${extraClass}`} aria-labelledby={title && id}>
        {(title || actions) && (
          <div class="card-head">
            {title && <h2 id={id}>{title}</h2>}
            {actions && <div class="row">{actions}</div>}
          </div>
        )}
        {children}
      </section>
    </Form>
  );
}
