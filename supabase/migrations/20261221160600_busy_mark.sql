-- Whether the message should bear the sign that it is being worked on. One process puts that on, and another takes it off.
alter table footnote.chat_events add column busy boolean not null default true;
