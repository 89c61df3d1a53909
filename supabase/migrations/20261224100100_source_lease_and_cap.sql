alter table footnote.sources
  -- Tells one holder of the lease from the next.
  add column lease_holder uuid,
  -- The most documents that it may bring. Null for one that an admin or the operator has added.
  add column most_entries integer;
