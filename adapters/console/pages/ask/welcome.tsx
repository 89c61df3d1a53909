import { isAtLeast, type Role } from "../../../../src/access/roles.ts";
import type { Conversation } from "../../../../src/bot/callers/conversations.ts";
import { LinkButton } from "../../ui/button.tsx";
import type { Html } from "../../ui/html.ts";
import { Empty } from "../../ui/layout.tsx";
import { Time } from "../../ui/status.tsx";
import { QuestionChoices } from "./exchange.tsx";

interface WelcomeProps {
  role: Role;
  suggestions: string[];
  recent: Conversation[];
}

export function Welcome({ role, suggestions, recent }: WelcomeProps): Html {
  return (
    <div class="welcome">
      {suggestions.length > 0 ? (
        <div class="stack">
          <div>
            <h2>What would you like to know?</h2>
            <p class="muted">Answers come from your team's documents and tables, with a footnote for every claim.</p>
          </div>
          <QuestionChoices questions={suggestions} />
        </div>
      ) : (
        <NothingYet canAdd={isAtLeast(role, "member")} />
      )}
      {recent.length > 0 && (
        <nav class="recent" aria-label="Recent conversations">
          <p class="eyebrow">Recent conversations</p>
          {recent.map(({ id, title, lastAt }) => (
            <a href={`/ask/${id}`}>
              <span>{title}</span>
              <Time at={lastAt} />
            </a>
          ))}
        </nav>
      )}
    </div>
  );
}

function NothingYet({ canAdd }: { canAdd: boolean }): Html {
  const add = (
    <LinkButton href="/knowledge" look="primary" icon="upload">
      Add documents
    </LinkButton>
  );
  return (
    <Empty icon="book" title="Nothing to answer from yet" action={canAdd && add}>
      {canAdd
        ? "Add a handbook, a policy or a spreadsheet, then come back and ask about it."
        : "No document is open to guests. Ask someone on the team to add some to the public collection."}
    </Empty>
  );
}
