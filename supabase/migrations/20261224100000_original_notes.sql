-- Who is storing or deleting an original file just now. A note that has expired tells of work that was cut short.
create table footnote.original_notes (
  id uuid primary key default gen_random_uuid(),
  sha256 text not null,
  purpose text not null check (purpose in ('store', 'delete')),
  expires_at timestamptz not null
);
