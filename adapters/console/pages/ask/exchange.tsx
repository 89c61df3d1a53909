import type { Outcome } from "../../../../src/answer/outcome.ts";
import type { Exchange } from "../../../../src/bot/callers/conversations.ts";
import { duration } from "../../../../src/text/units.ts";
import { AnswerView, Standing } from "../../ui/answer.tsx";
import type { Html } from "../../ui/html.ts";
import { Icon } from "../../ui/icon.tsx";
import { Markdown } from "../../ui/markdown.tsx";
import { Notice } from "../../ui/status.tsx";
import { Votes } from "./votes.tsx";

export function ExchangeView({ exchange }: { exchange: Exchange }): Html {
  const { id, question, outcome } = exchange;
  return (
    <article class="exchange" id={id}>
      <p class="asked" dir="auto">
        {question}
      </p>
      {outcome ? (
        <Reply exchange={exchange} outcome={outcome} />
      ) : (
        <Notice>This answer drew on a document that has been removed, or is no longer open to you. Ask again.</Notice>
      )}
    </article>
  );
}

function Reply({ exchange, outcome }: { exchange: Exchange; outcome: Outcome }): Html {
  const { id, understood, model, ms, vote } = exchange;
  if (outcome.kind === "clarify") {
    return (
      <>
        {/* The text goes on to list the options, which are buttons here. */}
        <Markdown text={outcome.text.split("\n\n- ")[0] ?? ""} />
        <QuestionChoices questions={outcome.options} />
      </>
    );
  }
  return (
    <>
      {understood && <p class="muted small">Understood as: {understood}</p>}
      <AnswerView id={id} outcome={outcome} />
      <footer>
        <div class="row">
          <Standing outcome={outcome} />
          <span class="muted small">{[model, duration(ms)].filter(Boolean).join(" · ")}</span>
        </div>
        <Votes id={id} vote={vote} />
      </footer>
    </>
  );
}

/** Each asks its question, through the composer's form. */
export function QuestionChoices({ questions }: { questions: string[] }): Html {
  return (
    <div class="question-choices">
      {questions.map((question) => (
        <button type="submit" form="composer" name="choice" value={question}>
          {question}
          <Icon name="right" />
        </button>
      ))}
    </div>
  );
}

/** Thanks are no question, and so leave no record. */
export function Courtesy({ words }: { words: string }): Html {
  return (
    <article class="exchange">
      <p class="asked">{words}</p>
      <p class="prose">Glad to help.</p>
    </article>
  );
}
