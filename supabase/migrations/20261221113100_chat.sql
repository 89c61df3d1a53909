-- What the platforms have been promised will be dealt with. The job queue only says when.
create table footnote.chat_events (
  -- The platform with the message's or the interaction's id, so that a second delivery finds the first.
  key text primary key,
  -- Also the id of its answer.
  id uuid not null unique default gen_random_uuid(),
  platform text not null,
  queue text not null,
  -- The thread of a message.
  conversation text,
  event jsonb not null,
  -- Rises with each edit of a message.
  revision double precision not null default 0,
  done boolean not null default false,
  -- How often a worker has taken it up, in all and since its last edit. The first tells one worker's turn from the next.
  turns integer not null default 0,
  attempts integer not null default 0,
  -- When a worker may next take it up: pushed ahead while one is at work on it, and after a failure.
  due_at timestamptz not null default now(),
  received_at timestamptz not null default now()
);

create index on footnote.chat_events (due_at) where not done;
create index on footnote.chat_events (conversation);

-- The messages that make up the reply to an event.
create table footnote.chat_replies (
  event_id uuid not null references footnote.chat_events (id) on delete cascade,
  part integer not null,
  message_key text not null unique,
  message jsonb not null,
  primary key (event_id, part)
);

create table footnote.votes (
  answer_id uuid not null references footnote.answers on delete cascade,
  person text not null,
  -- Null once withdrawn. The row stays, so that a late delivery of the vote can't bring it back.
  vote text check (vote in ('up', 'down')),
  via text not null,
  voted_at timestamptz not null,
  primary key (answer_id, person)
);

-- Answers for which "Ask a person" was pressed.
create table footnote.escalations (
  answer_id uuid primary key references footnote.answers on delete cascade,
  event_id uuid not null,
  conversation text not null,
  person text not null,
  escalated_at timestamptz not null default now()
);

create index on footnote.escalations (conversation);

create table footnote.channels (
  place text primary key,
  -- Null for all that the channel may see.
  collections text[],
  experts text[] not null,
  answers_unmentioned boolean not null,
  web boolean not null
);

-- What each person has used of their limits.
create table footnote.allowances (
  event_id uuid not null,
  kind text not null,
  person text not null,
  amount integer not null,
  used_at timestamptz not null default now(),
  primary key (event_id, kind)
);

create index on footnote.allowances (person, kind, used_at);

-- What the bot is to say unasked. Once that is in chat_events only the key stays, so that it is never said again.
create table footnote.announcements (
  key text primary key,
  answer_id uuid references footnote.answers on delete cascade,
  channel text not null,
  content jsonb,
  announced_at timestamptz not null default now()
);

create index on footnote.announcements (announced_at) where content is not null;

-- What the bot has used of the language model, by day in UTC.
create table footnote.spending (
  day date primary key,
  tokens bigint not null,
  cost double precision not null
);

-- How often a channel's readers have changed or, under a platform's bare name, anyone's standing.
create table footnote.reader_changes (
  key text primary key,
  count integer not null default 1
);
