import { modelId } from "../../../../src/answer/variants/model.ts";
import { otherModels } from "../../../../src/answer/variants/on-offer.ts";
import type { Exchange } from "../../../../src/bot/callers/conversations.ts";
import type { Config } from "../../../../src/config/schema.ts";
import type { ConsoleContext } from "../../page.ts";
import { Button, LinkButton } from "../../ui/button.tsx";
import { Choice, Select } from "../../ui/form.tsx";
import type { Html, Parent } from "../../ui/html.ts";
import { ExchangeView } from "./exchange.tsx";

interface ChatProps extends Parent {
  c: ConsoleContext;
  conversation: string;
  exchanges: Exchange[];
}

/** Its children are shown until the first question. */
export function Chat({ c, conversation, exchanges, children }: ChatProps): Html {
  return (
    <div class="chat">
      <header>
        <h1>Ask</h1>
        <LinkButton href="/ask" icon="plus" small>
          New conversation
        </LinkButton>
      </header>
      <div id="exchanges" role="log" aria-label="Conversation">
        {exchanges.map((exchange) => (
          <ExchangeView exchange={exchange} />
        ))}
      </div>
      {children}
      <form id="composer" method="post" action="/ask">
        <p class="form-problem" role="alert" />
        <div class="composer">
          <input type="hidden" name="conversation" value={conversation} />
          <textarea name="question" rows={1} dir="auto" aria-label="Question" placeholder="Ask a question" autofocus />
          {c.var.caller.role === "admin" && <Switches config={c.var.app.config} />}
          <Button look="primary" icon="send" aria-label="Send" />
        </div>
      </form>
      <template id="pending">
        <article class="exchange">
          <p class="asked" dir="auto" />
          <ol class="steps" />
        </article>
      </template>
    </div>
  );
}

function Switches({ config }: { config: Config }): Html {
  const nameOf = (id: string): string => (id === "none" ? "No model: quote the sources" : id);
  const others = otherModels(config).map(({ provider, id }) => ({ value: provider, label: nameOf(id) }));
  return (
    <div class="switches">
      <Select
        label="Model"
        bare
        name="model"
        options={[{ value: "", label: nameOf(modelId(config.llm)) }, ...others]}
      />
      <Choice label="Search the web" name="web" />
    </div>
  );
}
