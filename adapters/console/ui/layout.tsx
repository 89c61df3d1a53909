import { type Child, classes, type Html, type Parent } from "./html.ts";
import { Icon, type IconName } from "./icon.tsx";

interface PageHeaderProps extends Parent {
  title: Child;
  description?: Child;
  back?: { href: string; label: string };
}

/** The page's one `h1`. Its children are the page's actions. */
export function PageHeader({ title, description, back, children }: PageHeaderProps): Html {
  return (
    <header class="page-header">
      <div>
        {back && (
          <a class="back" href={back.href}>
            <Icon name="left" />
            {back.label}
          </a>
        )}
        <h1>{title}</h1>
        {description && <p class="muted">{description}</p>}
      </div>
      {children && <div class="row">{children}</div>}
    </header>
  );
}

interface CardProps extends Parent {
  title?: Child;
  description?: Child;
  actions?: Child;
  /** No padding, for a table or a list that runs from edge to edge. */
  flush?: boolean;
  id?: string;
}

export function Card({ title, description, actions, flush, id, children }: CardProps): Html {
  return (
    <section class="card" id={id}>
      {title && (
        <header>
          <div>
            <h2>{title}</h2>
            {description && <p class="muted">{description}</p>}
          </div>
          {actions && <div class="row">{actions}</div>}
        </header>
      )}
      <div class={classes("card-body", flush ? "flush" : "stack")}>{children}</div>
    </section>
  );
}

/** One figure. Put several in a `<div class="stats">`. */
export function Stat({ label, value, children }: Parent & { label: string; value: Child }): Html {
  return (
    <div class="card stat">
      <span class="muted">{label}</span>
      <strong>{value}</strong>
      {children && <span class="muted small">{children}</span>}
    </div>
  );
}

/** Names and their values. One without a value is left out. */
export function Facts({ facts }: { facts: Record<string, Child> }): Html {
  const known = Object.entries(facts).filter(([, value]) => value || value === 0);
  return (
    <dl class="facts">
      {known.map(([name, value]) => (
        <div>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

interface EmptyProps extends Parent {
  icon: IconName;
  title: string;
  action?: Child;
}

/** Stands where there is nothing yet. Its children say what to do. */
export function Empty({ icon, title, action, children }: EmptyProps): Html {
  return (
    <div class="empty">
      <span class="emblem">
        <Icon name={icon} />
      </span>
      <strong>{title}</strong>
      <p class="muted">{children}</p>
      {action}
    </div>
  );
}
