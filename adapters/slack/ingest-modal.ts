import type { types, ViewOutput } from "@slack/bolt";
import { TEAM_COLLECTION } from "../../src/access/collections.ts";
import type { CommandEvent } from "../../src/bot/events.ts";
import { EXTENSIONS } from "../../src/readers/formats.ts";
import { truncate } from "../../src/text/clean.ts";
import { plain } from "./forms.ts";
import { toAttachment } from "./messages.ts";

export const INGEST_MODAL = "ingest";

/** What the command knew, and the modal's submission doesn't. */
interface Origin {
  channel: string;
  responseUrl: string;
  collection: string | undefined;
}

const MOST_FILES = 10;
// Longer than any collection's name, and short enough for the modal's 3,000 characters of metadata.
const LONGEST_COLLECTION = 100;

export function ingestModal(origin: Origin): types.ModalView {
  const files: types.InputBlock = {
    type: "input",
    block_id: "files",
    label: plain("Files"),
    hint: plain(`Any of: ${EXTENSIONS.join(", ")}`),
    element: { type: "file_input", action_id: "files", max_files: MOST_FILES },
  };
  const sharing: types.InputBlock = {
    type: "input",
    block_id: "collection",
    optional: true,
    label: plain("Sharing"),
    hint: plain("Otherwise, files added from a DM, a private channel or a channel with guests stay there."),
    element: {
      type: "checkboxes",
      action_id: "collection",
      options: [{ text: plain("Share with the whole team"), value: TEAM_COLLECTION }],
    },
  };
  return {
    type: "modal",
    callback_id: INGEST_MODAL,
    private_metadata: JSON.stringify({
      ...origin,
      collection: origin.collection && truncate(origin.collection, LONGEST_COLLECTION),
    }),
    title: plain("Add documents"),
    submit: plain("Add"),
    blocks: origin.collection ? [files] : [files, sharing],
  };
}

export function readIngestModal({
  private_metadata,
  state,
}: ViewOutput): Pick<CommandEvent, "channel" | "handle" | "options" | "files"> {
  const origin: Origin = JSON.parse(private_metadata);
  const collection = origin.collection ?? state.values.collection?.collection?.selected_options?.[0]?.value;
  return {
    channel: origin.channel,
    handle: { responseUrl: origin.responseUrl },
    options: collection ? { collection } : {},
    files: (state.values.files?.files?.files ?? []).map(toAttachment),
  };
}
