// Commands, buttons, the message menu and the file picker, as neutral events. Each is acknowledged once it is recorded.
import type { App, BlockButtonAction, MessageShortcut } from "@slack/bolt";
import { formOf } from "../../src/bot/actions/actions.ts";
import { parseCommand } from "../../src/bot/commands/commands.ts";
import type { Receive } from "../../src/bot/events.ts";
import type { Identity, SlackClient } from "./api.ts";
import { FORM_MODAL, formModal, type Press, readFormModal } from "./forms.ts";
import { INGEST_MODAL, ingestModal, readIngestModal } from "./ingest-modal.ts";
import { type SlackMessage, toChatMessage, toMs, toPlainText } from "./messages.ts";

export const SAVE_SHORTCUT = "save_thread";

export function listenToInteractions(app: App, client: SlackClient, { userId }: Identity, receive: Receive): void {
  // The app receives its own command only, under whatever name a workspace gave it.
  app.command(/.*/, async ({ command, ack }) => {
    const { trigger_id, user_id: user, channel_id: channel, response_url: responseUrl } = command;
    const { name, options } = parseCommand(toPlainText(command.text));
    if (name === "ingest" && !options.url) {
      // A slash command can't carry files. Its trigger lasts three seconds, so the picker opens before anything else.
      await ack();
      await client.views.open({
        trigger_id,
        view: ingestModal({ channel, responseUrl, collection: options.collection }),
      });
      return;
    }
    await receive({
      kind: "command",
      id: trigger_id,
      user,
      channel,
      handle: { responseUrl },
      name,
      options,
      files: [],
    });
    await ack();
  });

  app.view(INGEST_MODAL, async ({ view, body, ack }) => {
    await receive({ kind: "command", id: view.id, user: body.user.id, name: "ingest", ...readIngestModal(view) });
    await ack();
  });

  app.action<BlockButtonAction>(/.*/, async ({ action, body, ack }) => {
    const press: Press = {
      channel: body.channel?.id ?? body.container.channel_id,
      thread: body.container.thread_ts ?? body.message?.thread_ts,
      handle: { responseUrl: body.response_url },
      action: action.action_id,
      subject: action.value ?? "",
    };
    const form = formOf(press.action);
    if (!form)
      await receive({
        kind: "action",
        id: body.trigger_id,
        user: body.user.id,
        ...press,
        values: {},
        at: toMs(action.action_ts),
      });
    await ack();
    if (form) await client.views.open({ trigger_id: body.trigger_id, view: formModal(form, press) });
  });

  app.view(FORM_MODAL, async ({ view, body, ack }) => {
    await receive({ kind: "action", id: view.id, user: body.user.id, ...readFormModal(view), at: Date.now() });
    await ack();
  });

  app.shortcut<MessageShortcut>(SAVE_SHORTCUT, async ({ shortcut, ack }) => {
    const { trigger_id: id, user, channel, response_url: responseUrl } = shortcut;
    const message = toChatMessage(shortcut.message as SlackMessage, channel.id, userId);
    await receive({
      kind: "save",
      id,
      user: user.id,
      channel: channel.id,
      thread: message.thread,
      handle: { responseUrl },
      message,
    });
    await ack();
  });
}
