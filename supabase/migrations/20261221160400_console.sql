-- Which of the console's conversations an answer belongs to. Its asker and its words are in the answer's record.
create table footnote.console_turns (
  answer_id uuid primary key references footnote.answers on delete cascade,
  conversation uuid not null
);

create index on footnote.console_turns (conversation);

-- What a person says that a column means. It hangs on the document, whose id outlasts each version's tables.
create table footnote.column_descriptions (
  document_id integer not null references footnote.documents on delete cascade,
  table_name text not null,
  -- Finds the table again when a new version gives it another name, as a second sheet does.
  table_title text,
  column_name text not null,
  description text not null,
  terms text[] not null,
  primary key (document_id, table_name, column_name)
);

-- A delivery that arrived is now kept as long as one that failed, for the console to show.
alter table footnote.webhook_deliveries add column delivered_at timestamptz;
