-- Whether a private reply has been sent, or was about to be. It can't be looked up afterwards, as one in a thread can.
alter table footnote.chat_events add column whispered boolean not null default false;
