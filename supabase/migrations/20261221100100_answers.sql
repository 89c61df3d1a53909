-- The one record of each question and of how it was answered.
create table footnote.answers (
  id uuid primary key,
  asked_at timestamptz not null default now(),
  surface text not null,
  channel text,
  asker text,
  audience jsonb not null,
  question text not null,
  status text not null,
  outcome jsonb not null,
  -- Timings, model calls, and the findings and layers of src/answer/findings.ts.
  trace jsonb not null,
  model text,
  -- A hash of the prompts; null when no model was called.
  prompt_version text,
  model_calls integer not null,
  input_tokens integer not null,
  output_tokens integer not null,
  -- In the currency of the configured prices; null when there are none.
  cost double precision,
  ms integer not null
);

create index on footnote.answers (asked_at);
create index on footnote.answers (asker, asked_at);
