import { z } from "zod";
import type { PromptEntry } from "../../../../src/answer/prompts/library.ts";
import { PROVIDERS } from "../../../../src/config/fields.ts";
import { KbError } from "../../../../src/errors.ts";
import { type Design, readDesign } from "../../../../src/quality/experiments/design.ts";
import { MEASURE_NAMES, MEASURES } from "../../../../src/quality/experiments/measures.ts";
import { type ConsoleContext, formOf } from "../../page.ts";
import { Button } from "../../ui/button.tsx";
import { Field, Form, Select, TextArea } from "../../ui/form.tsx";
import type { Html } from "../../ui/html.ts";
import { Card, PageHeader } from "../../ui/layout.tsx";
import { EXPERIMENTS } from "./frame.tsx";

const UNCHANGED = { value: "", label: "As in production" };
const CONFIRM = "Start the experiment? Some people are answered with the variant from their next question on.";

const EXAMPLE = `name: fewer-passages
metric: groundedness
stages: [10, 50, 100]
variants:
  - name: control
  - name: four
    passages: 4
  - name: six
    passages: 6`;

/** Either form as a design, which is checked as a file's is. */
export async function designOf(c: ConsoleContext): Promise<Design> {
  const { yaml, name, hypothesis, metric, ...variant } = await formOf(c, z.record(z.string(), z.string()));
  if (!yaml && Object.keys(variant).length === 0) throw new KbError("usage", "Choose what the candidate changes.");
  const variants = [{ name: "control" }, { name: "candidate", ...variant }];
  return readDesign(yaml ?? JSON.stringify({ name, hypothesis, metric, variants }), "the design");
}

export function NewExperiment({ prompts }: { prompts: PromptEntry[] }): Html {
  const versions = prompts
    .filter(({ active, kind }) => !active && kind !== "earlier")
    .map(({ name, version }) => ({ value: version, label: `${name} (${version})` }));
  const measures = MEASURE_NAMES.map((name) => ({ value: name, label: MEASURES[name].label }));
  const switches = [UNCHANGED, { value: "true", label: "On" }, { value: "false", label: "Off" }];
  return (
    <>
      <PageHeader
        title="New experiment"
        back={EXPERIMENTS}
        description="Production is the control. Each person stays with one variant."
      />
      <Card
        title="One change against production"
        description="It begins with 5% of people, and widens to 25, 50 and 100% while its guards hold."
      >
        <Form action={EXPERIMENTS.href} confirm={CONFIRM}>
          <div class="fields">
            <Field label="Name" name="name" placeholder="shorter-answers" required />
            <Select label="The measure that decides" name="metric" options={measures} />
          </div>
          <Field label="What you expect (optional)" name="hypothesis" />
          <hr />
          <h3>What the candidate changes</h3>
          <div class="fields">
            <Select label="Prompts" name="prompts" options={[UNCHANGED, ...versions]} />
            <Field
              label="Passages a search gives"
              name="passages"
              type="number"
              min={1}
              placeholder={UNCHANGED.label}
            />
            <Select label="Reranker" name="reranker" options={switches} />
            <Select label="Search by meaning" name="vectors" options={switches} />
          </div>
          <div class="fields">
            <Select label="Provider" name="provider" options={[UNCHANGED, ...PROVIDERS]} />
            <Field label="Model" name="model" placeholder={UNCHANGED.label} />
            <Field label="Its price for a million tokens in" name="inputPrice" type="number" min={0} step="any" />
            <Field label="Its price for a million tokens out" name="outputPrice" type="number" min={0} step="any" />
          </div>
          <Button look="primary">Start</Button>
        </Form>
      </Card>
      <Card
        title="Or a full design"
        description="For more variants, weights, stages or guards: the YAML that kb experiment start takes."
      >
        <Form action={EXPERIMENTS.href} confirm={CONFIRM}>
          <TextArea
            bare
            class="mono"
            label="The design, as YAML"
            name="yaml"
            rows={10}
            placeholder={EXAMPLE}
            spellcheck={false}
            required
          />
          <Button>Start this design</Button>
        </Form>
      </Card>
    </>
  );
}
