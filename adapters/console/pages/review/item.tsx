import type { DeskItem } from "../../../../src/quality/review/desk.ts";
import type { Dossier } from "../../../../src/quality/review/dossier.ts";
import type { Submitted } from "../../../../src/quality/review/submit.ts";
import { judgementText, submittedText } from "../../../../src/quality/review/wording.ts";
import { Button } from "../../ui/button.tsx";
import { Cited, Complaints, Excerpt, Marked, Quotation } from "../../ui/evidence.tsx";
import { Form } from "../../ui/form.tsx";
import type { Html, Parent } from "../../ui/html.ts";
import { Card, PageHeader } from "../../ui/layout.tsx";
import { Badge, Notice, Time } from "../../ui/status.tsx";
import { Key, KeyLink, Shortcuts, TakeNext } from "./keys.tsx";
import { VerdictForm } from "./verdict-form.tsx";

export function Item({ item, dossier }: { item: DeskItem; dossier: Dossier }): Html {
  const { question, earlier, answer, citations, feedback } = dossier;
  return (
    <>
      <PageHeader title={`Review ${item.id}`} description={dossier.why}>
        <Lease {...item} />
        <KeyLink href="/review" shortcut="B">
          Queue
        </KeyLink>
      </PageHeader>
      <div class="desk">
        <Card>
          <p class="eyebrow">Question</p>
          <h2 class="under-review" dir="auto">
            {question}
          </h2>
          {earlier && (
            <p class="muted">
              A follow-up to <q dir="auto">{earlier}</q> If you correct it, give the question in full.
            </p>
          )}
          <p class="eyebrow">Answer</p>
          <Marked text={answer} citations={citations} />
          {feedback.some(({ reasons, comment }) => reasons.length > 0 || comment) && (
            <>
              <p class="eyebrow">Feedback</p>
              <Complaints feedback={feedback} />
            </>
          )}
        </Card>
        <Evidence {...dossier} />
        <VerdictForm {...item} />
      </div>
    </>
  );
}

function Lease({ id, standing, leasedUntil }: DeskItem): Html {
  if (standing === "taken")
    return (
      <Badge tone="warning" icon="lock">
        Another reviewer has this
      </Badge>
    );
  if (standing !== "held" || !leasedUntil) {
    return (
      <Form action="/review/take" values={{ item: id }} class="row">
        <Button icon="lock" aria-keyshortcuts="H">
          Hold it for me <Key>H</Key>
        </Button>
      </Form>
    );
  }
  return (
    <Badge tone="accent" icon="lock">
      <span>
        Your hold ends <Time at={leasedUntil} />
      </span>
    </Badge>
  );
}

function Evidence({ citations, passages }: Dossier): Html {
  return (
    <Card id="evidence" title="Evidence">
      {citations.length === 0 && <p class="muted">The answer cites nothing that you may see.</p>}
      {citations.map((citation) => (
        <Cited citation={citation} />
      ))}
      <hr />
      <h3>What the documents say now</h3>
      {passages.length === 0 && <p class="muted">Search finds nothing more on this question.</p>}
      {passages.map(({ document, text }) => (
        <Excerpt source={document}>
          <Quotation text={text} />
        </Excerpt>
      ))}
    </Card>
  );
}

export function Outcome({ item, submitted }: { item: DeskItem; submitted: Submitted }): Html {
  return (
    <Finished item={item}>
      <Notice tone={submitted.state === "repeated" ? "warning" : "good"}>{submittedText(submitted)}</Notice>
      <p>{judgementText(submitted.judgement)}</p>
    </Finished>
  );
}

export function DoneWith({ item }: { item: DeskItem }): Html {
  return (
    <Finished item={item}>
      <Notice>
        {item.closedAt ? "This item has been decided." : "You have reviewed this. It waits for another reviewer."}
      </Notice>
    </Finished>
  );
}

function Finished({ item: { id, question, answerId, approvedId }, children }: Parent & { item: DeskItem }): Html {
  return (
    <>
      <PageHeader title={`Review ${id}`} />
      <Card>
        <h2 class="under-review" dir="auto">
          {question}
        </h2>
        {children}
        <div class="row">
          <TakeNext autofocus>Take the next</TakeNext>
          {answerId && !approvedId && (
            <KeyLink href={`/answers/${answerId}`} shortcut="T">
              See the trace
            </KeyLink>
          )}
          <KeyLink href="/review" shortcut="B">
            Queue
          </KeyLink>
        </div>
      </Card>
      <Shortcuts keys={{}} />
    </>
  );
}
