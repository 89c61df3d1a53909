import type { PromptEntry } from "../../../../src/answer/prompts/library.ts";
import { OWN_STEPS, type PromptTexts } from "../../../../src/answer/prompts/prompt-set.ts";
import { plural } from "../../../../src/text/clean.ts";
import { Button, LinkButton } from "../../ui/button.tsx";
import { Field, Form, TextArea } from "../../ui/form.tsx";
import { type Html, withQuery } from "../../ui/html.ts";
import { Card, Empty, PageHeader } from "../../ui/layout.tsx";
import { Badge } from "../../ui/status.tsx";
import { PROMPTS } from "./frame.tsx";

const STEPS: Record<keyof PromptTexts, string> = {
  understand: "Understand the question",
  sql: "Write the SQL",
  draft: "Draft the answer",
  audit: "Audit each claim",
  correct: "Correct the claims that failed",
};

export const pathOf = ({ version }: PromptEntry): string => `${PROMPTS.href}/${version}`;

export function Activate(entry: PromptEntry): Html | null {
  if (entry.active)
    return (
      <Badge tone="good" icon="check">
        Active
      </Badge>
    );
  if (entry.kind === "earlier") return null;
  return (
    <Form
      action={`${pathOf(entry)}/activate`}
      class="row"
      confirm={`Answer everyone with ${entry.name} (${entry.version}) from the next question on?`}
    >
      <Button small>Activate</Button>
    </Form>
  );
}

export function PromptVersion(entry: PromptEntry): Html {
  const { name, version, answers, texts } = entry;
  const used = <a href={withQuery("/answers", { promptVersion: version })}>{plural(answers, "answer")}</a>;
  return (
    <>
      <PageHeader title={name} back={PROMPTS} description={["Version ", <code>{version}</code>, ", on ", used, "."]}>
        <Activate {...entry} />
        {texts && (
          <LinkButton small icon="download" href={`${pathOf(entry)}/export`}>
            Export
          </LinkButton>
        )}
      </PageHeader>
      {texts ? (
        <Texts {...entry} texts={texts} />
      ) : (
        <Card>
          <Empty icon="file" title="Its text was not kept">
            This version answered before there was a library. Start from the built-in prompts.
          </Empty>
        </Card>
      )}
    </>
  );
}

function Texts({ kind, name, description, own, texts }: PromptEntry & { texts: PromptTexts }): Html {
  const isCustom = kind === "custom";
  return (
    <>
      <Card title="Edit" description="Saving makes a new version, and leaves this one as it is.">
        <Form action={PROMPTS.href}>
          <div class="fields">
            <Field label="Name" name="name" value={isCustom ? name : undefined} placeholder="short-answers" required />
            <Field label="Description" name="description" value={description ?? undefined} />
          </div>
          {OWN_STEPS.map((step) => (
            <TextArea
              class="mono"
              label={`${STEPS[step]}${isCustom && own[step] ? " (your own)" : ""}`}
              name={step}
              rows={12}
              value={texts[step]}
              spellcheck={false}
            />
          ))}
          <p class="muted small">A step that you leave as it is built in, or empty, follows each new release.</p>
          <Button look="primary">Save as a new version</Button>
        </Form>
      </Card>
      <Card title="Verification" description="No version can replace these, or switch them off.">
        {(["audit", "correct"] as const).map((step) => (
          <details class="passage">
            <summary>{STEPS[step]}</summary>
            <pre>{texts[step]}</pre>
          </details>
        ))}
      </Card>
    </>
  );
}
