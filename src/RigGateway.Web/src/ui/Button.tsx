import type { ButtonHTMLAttributes } from "preact";
import { type ClickOptions, useGuardedClick } from "./click";
import { Icon, type IconName } from "./Icon";

interface Props extends ButtonHTMLAttributes<HTMLButtonElement>, ClickOptions {
  kind?: "plain" | "primary" | "danger" | "quiet";
  icon?: IconName;
  /** The name of a button that shows only its icon. */
  label?: string;
  small?: boolean;
}

/** A link that should look the same takes `class="button"`. */
export function Button(props: Props) {
  const {
    kind = "plain",
    icon,
    label,
    small,
    children,
    class: extraClass = "",
    onClick,
    skipValidation,
    repeatable,
    ...rest
  } = props;
  const handleClick = useGuardedClick(onClick, { skipValidation, repeatable });
  const classes = `button ${kind} ${small ? "small" : ""} ${children ? "" : "icon-only"} ${extraClass}`;
  return (
    <button type="button" class={classes} aria-label={label} title={label} onClick={handleClick} {...rest}>
      {icon && <Icon name={icon} />}
      {children}
    </button>
  );
}
