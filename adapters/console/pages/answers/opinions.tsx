// What voters, the judge and reviewers made of an answer.
import type { FullAnswer } from "../../../../src/quality/answers/read.ts";
import { ASPECT_NAMES, ASPECTS } from "../../../../src/quality/review/verdicts.ts";
import { judgementText } from "../../../../src/quality/review/wording.ts";
import { Button } from "../../ui/button.tsx";
import { Complaints, Excerpt } from "../../ui/evidence.tsx";
import { Form } from "../../ui/form.tsx";
import type { Html } from "../../ui/html.ts";
import { Card } from "../../ui/layout.tsx";
import { Badge, Time } from "../../ui/status.tsx";
import { VerdictBadge } from "../review/verdicts.tsx";

export function Votes({ up, down, feedback }: FullAnswer): Html {
  return (
    <Card title="Votes">
      <p class={up + down > 0 ? undefined : "muted"}>
        {up + down > 0 ? `${up} in favour, ${down} against.` : "Nobody has voted."}
      </p>
      <Complaints feedback={feedback} />
    </Card>
  );
}

export function Judged({ awaitedItem, judgement }: FullAnswer): Html {
  if (awaitedItem !== null) {
    return (
      <Card title="Judgement">
        <p class="muted">
          This answer awaits your verdict. What the judge and other reviewers thought is shown after it.
        </p>
        <Form action="/review/take" values={{ item: awaitedItem }}>
          <Button icon="inbox">Review it</Button>
        </Form>
      </Card>
    );
  }
  return (
    <Card title="Judgement">
      <p class={judgement ? undefined : "muted"}>{judgementText(judgement)}</p>
      {judgement?.scores?.support.map(({ supported, reason }, i) => (
        <p class="small">
          <Badge
            tone={supported ? "good" : "bad"}
          >{`Sentence ${i + 1}: ${supported ? "supported" : "not supported"}`}</Badge>{" "}
          <span class="muted">{reason}</span>
        </p>
      ))}
    </Card>
  );
}

export function Reviews({ reviews }: FullAnswer): Html | null {
  if (reviews.length === 0) return null;
  return (
    <Card title="Reviews">
      {reviews.map(({ reviewer, verdict, ratings, correction, submittedAt }) => (
        <Excerpt source={[<VerdictBadge verdict={verdict} />, " ", reviewer]} where={<Time at={submittedAt} />}>
          {correction && <blockquote dir="auto">{correction}</blockquote>}
          <p class="muted small">
            {ASPECTS.flatMap((aspect) => (ratings[aspect] ? `${ASPECT_NAMES[aspect]} ${ratings[aspect]}/5` : [])).join(
              " · ",
            )}
          </p>
        </Excerpt>
      ))}
    </Card>
  );
}
