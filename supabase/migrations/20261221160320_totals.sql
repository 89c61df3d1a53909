-- Running totals for /metrics, of the answers up to the latest `until`. They stay when retention deletes those answers.
create table footnote.totals (
  name text not null,
  labels jsonb not null,
  value double precision not null,
  until timestamptz not null,
  primary key (name, labels)
);
