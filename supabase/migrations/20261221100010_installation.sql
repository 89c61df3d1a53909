-- One row, whose id keeps apart the queues of installations that share a Redis.
create table footnote.installation (
  id uuid primary key default gen_random_uuid()
);

insert into footnote.installation default values;
