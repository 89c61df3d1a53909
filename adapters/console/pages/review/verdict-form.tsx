import type { DeskItem } from "../../../../src/quality/review/desk.ts";
import { ASPECT_NAMES, ASPECTS, type Aspect, VERDICTS } from "../../../../src/quality/review/verdicts.ts";
import { Button } from "../../ui/button.tsx";
import { Form } from "../../ui/form.tsx";
import type { Html } from "../../ui/html.ts";
import { Card } from "../../ui/layout.tsx";
import { Key, Shortcuts } from "./keys.tsx";
import { VERDICT_LOOKS } from "./verdicts.tsx";

const RATINGS = ["1", "2", "3", "4", "5"];

export function VerdictForm({ id, question, leasedUntil }: DeskItem): Html {
  return (
    <Card
      id="verdict"
      title="Your verdict"
      description="It can't be changed. The judge's score is shown once you have given it."
    >
      <Form action={`/review/${id}`}>
        <fieldset>
          <legend class="visually-hidden">The answer is</legend>
          <div class="segments verdicts">
            {VERDICTS.map((verdict) => {
              const { label, tone, key } = VERDICT_LOOKS[verdict];
              return (
                <label class={`tone-${tone}`}>
                  <input type="radio" name="verdict" value={verdict} required aria-keyshortcuts={key} />
                  {label} <Key>{key}</Key>
                </label>
              );
            })}
          </div>
        </fieldset>
        <label class="field">
          <span class="label">
            The right answer <span class="muted">(optional; served from now on)</span> <Key>E</Key>
          </span>
          <textarea name="correction" rows={3} dir="auto" aria-keyshortcuts="E" />
        </label>
        <label class="field">
          <span class="label">
            The question in better words <span class="muted">(optional)</span> <Key>Q</Key>
          </span>
          <input
            type="text"
            name="question"
            placeholder={question}
            autocomplete="off"
            dir="auto"
            aria-keyshortcuts="Q"
          />
        </label>
        <p class="label">
          Ratings <span class="muted">(optional; 5 is best)</span> <Key>R</Key>
        </p>
        <div class="ratings" aria-keyshortcuts="R">
          {ASPECTS.map((aspect) => (
            <Rating aspect={aspect} />
          ))}
        </div>
        <div class="row">
          <Button look="primary" aria-keyshortcuts="Control+Enter Meta+Enter">
            Submit <Key>Ctrl Enter</Key>
          </Button>
          {leasedUntil && (
            <Button formaction={`/review/${id}/skip`} formnovalidate aria-keyshortcuts="S">
              Skip <Key>S</Key>
            </Button>
          )}
        </div>
      </Form>
      <hr />
      <Shortcuts keys={{ "1–5": "rate, and go on (0 for none)", Esc: "leave a field" }} />
    </Card>
  );
}

function Rating({ aspect }: { aspect: Aspect }): Html {
  return (
    <div class="rating" role="radiogroup" aria-labelledby={`rating-${aspect}`}>
      <span id={`rating-${aspect}`}>{ASPECT_NAMES[aspect]}</span>
      <div class="segments">
        <label class="tone-neutral">
          <input type="radio" name={aspect} value="" aria-label="Not rated" checked />–
        </label>
        {RATINGS.map((rating) => (
          <label class="tone-accent">
            <input type="radio" name={aspect} value={rating} />
            {rating}
          </label>
        ))}
      </div>
    </div>
  );
}
