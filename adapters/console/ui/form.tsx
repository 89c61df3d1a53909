import type { Attributes, Child, Html, Parent } from "./html.ts";
import { Icon } from "./icon.tsx";

interface FormProps extends Parent {
  action: string;
  /** Hidden fields. */
  values?: Record<string, string | number | undefined>;
  /** A question to ask before sending. */
  confirm?: string;
  /** Where the reply is HTML: a selector for the element around the form that it replaces. */
  replaces?: string;
  /** Whether it has a field for a file. */
  upload?: boolean;
  class?: string;
}

/** Posts. With script, a refusal is shown in the form and what was typed stays; without, it is an error page. */
export function Form({
  action,
  values = {},
  confirm,
  replaces = "main",
  upload,
  class: name,
  children,
}: FormProps): Html {
  return (
    <form
      method="post"
      action={action}
      enctype={upload ? "multipart/form-data" : undefined}
      class={name ?? "stack"}
      data-confirm={confirm}
      data-replaces={replaces}
    >
      {Object.entries(values).map(
        ([key, value]) => value !== undefined && <input type="hidden" name={key} value={value} />,
      )}
      {children}
      <p class="form-problem" role="alert" />
    </form>
  );
}

interface Labelled {
  label: string;
  hint?: Child;
  /** Leaves the label to screen readers. */
  bare?: boolean;
}

function Label({ label, hint, bare, children }: Labelled & Parent): Html {
  return (
    // biome-ignore lint/a11y/noLabelWithoutControl: the control is among the children
    <label class="field">
      <span class={bare ? "visually-hidden" : "label"}>{label}</span>
      {children}
      {hint && <span class="muted small">{hint}</span>}
    </label>
  );
}

export function Field({ label, hint, bare, ...attributes }: Labelled & Attributes<"input">): Html {
  return (
    <Label label={label} hint={hint} bare={bare}>
      <input type="text" autocomplete="off" {...attributes} />
    </Label>
  );
}

export function TextArea({ label, hint, bare, value, ...attributes }: Labelled & Attributes<"textarea">): Html {
  return (
    <Label label={label} hint={hint} bare={bare}>
      <textarea rows={3} {...attributes}>
        {value}
      </textarea>
    </Label>
  );
}

export type Option = string | { value: string; label: string };

type SelectProps = Labelled & Attributes<"select"> & { options: readonly Option[] };

export function Select({ label, hint, bare, options, value: chosen, ...attributes }: SelectProps): Html {
  return (
    <Label label={label} hint={hint} bare={bare}>
      <select {...attributes}>
        {options
          .map((option) => (typeof option === "string" ? { value: option, label: option } : option))
          .map(({ value, label }) => (
            <option value={value} selected={value === chosen}>
              {label}
            </option>
          ))}
      </select>
    </Label>
  );
}

/** A checkbox, or with `type="radio"` a radio button. */
export function Choice({ label, hint, ...attributes }: Labelled & Attributes<"input">): Html {
  return (
    <label class="choice">
      <input type="checkbox" {...attributes} />
      <span>
        {label}
        {hint && <span class="muted small">{hint}</span>}
      </span>
    </label>
  );
}

export function Choices({ legend, hint, children }: Parent & { legend: string; hint?: Child }): Html {
  return (
    <fieldset>
      <legend class="label">{legend}</legend>
      <div class="choices">{children}</div>
      {hint && <p class="muted small">{hint}</p>}
    </fieldset>
  );
}

/** The field `q`, for a `<form class="filters">`. */
export function SearchField({ label, value }: { label: string; value: string | undefined }): Html {
  return (
    <div class="search">
      <Icon name="search" />
      <input type="search" name="q" value={value} aria-label={label} placeholder={label} />
    </div>
  );
}
