-- Where the console was last served, so that another process can link to it.
alter table footnote.installation add column console_url text;
