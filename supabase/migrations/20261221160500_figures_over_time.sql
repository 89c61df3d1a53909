-- A chart counts the votes of each day.
create index on footnote.votes (voted_at);
