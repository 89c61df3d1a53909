-- Whether a worker has begun to post the reply, which may then be on the platform before it is in chat_replies.
alter table footnote.chat_events add column posting boolean not null default false;
