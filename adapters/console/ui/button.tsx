import { type Attributes, classes, type Html, type Parent } from "./html.ts";
import { Icon, type IconName } from "./icon.tsx";

interface Look extends Parent {
  look?: "primary" | "quiet" | "danger";
  small?: boolean;
  icon?: IconName;
}

/** Submits its form, unless it is given another `type`. One with only an icon needs an `aria-label`. */
export function Button({ look, small, icon, children, ...attributes }: Look & Attributes<"button">): Html {
  return (
    <button type="submit" class={classes("button", look, small && "small", !children && "square")} {...attributes}>
      {icon && <Icon name={icon} />}
      {children}
    </button>
  );
}

export function LinkButton({ look, small, icon, children, ...attributes }: Look & Attributes<"a">): Html {
  return (
    <a class={classes("button", look, small && "small")} {...attributes}>
      {icon && <Icon name={icon} />}
      {children}
    </a>
  );
}
