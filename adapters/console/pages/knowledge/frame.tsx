import type { Collection } from "../../../../src/access/collections.ts";
import { readersOf } from "../../../../src/bot/cards/ingest-card.ts";
import { idIn, isPersonKey } from "../../../../src/bot/keys.ts";
import { Select } from "../../ui/form.tsx";
import type { Html, Parent } from "../../ui/html.ts";
import { PageHeader } from "../../ui/layout.tsx";
import { Tabs } from "../../ui/navigation.tsx";

export const ROWS_A_PAGE = 25;

const TABS = [
  { href: "/knowledge", label: "Documents" },
  { href: "/knowledge/tables", label: "Tables" },
  { href: "/knowledge/sources", label: "Sources" },
  { href: "/knowledge/collections", label: "Collections" },
] as const;

export function Frame({ tab, children }: Parent & { tab: (typeof TABS)[number]["href"] }): Html {
  return (
    <>
      <PageHeader title="Knowledge" description="What Footnote answers from, and who may see it." />
      <Tabs label="Knowledge" tabs={[...TABS]} current={tab} />
      {children}
    </>
  );
}

/** A collection that belongs to one person or channel is named by their key, which says little. */
export function collectionLabel(name: string): string {
  if (!name.includes(":")) return name;
  return `${isPersonKey(name) ? "direct messages of" : "channel"} ${idIn(name)}`;
}

/** Where something that is added goes. */
export function CollectionField({ collections }: { collections: Collection[] }): Html {
  const options = collections.map((one) => ({ value: one.name, label: `${one.name}: ${readersOf(one)}` }));
  return <Select label="Add to the collection" name="collection" value="team" options={options} />;
}
