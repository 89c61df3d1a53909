# Paste this at https://api.slack.com/apps, under "Create New App", "From a manifest".
_metadata:
  major_version: 1
display_information:
  name: Footnote
  description: Answers from your team's documents and spreadsheets, with a checked citation for every claim.
  background_color: "#1f2a44"
features:
  bot_user:
    display_name: footnote
    always_online: true
  app_home:
    home_tab_enabled: true
    messages_tab_enabled: true
    messages_tab_read_only_enabled: false
  slash_commands:
    - command: /kb
      description: Ask the knowledge base, or add to it
      usage_hint: ask QUESTION | ingest | list | sources | help
      should_escape: true
  shortcuts:
    - name: Save to knowledge base
      type: message
      callback_id: save_thread
      description: Stores this thread as a document
oauth_config:
  scopes:
    bot:
      - app_mentions:read
      - channels:history
      - channels:read
      - chat:write
      - commands
      - files:read
      - files:write
      - groups:history
      - groups:read
      - im:history
      - im:read
      - mpim:history
      - mpim:read
      - reactions:read
      - reactions:write
      - users:read
settings:
  socket_mode_enabled: true
  org_deploy_enabled: false
  token_rotation_enabled: false
  interactivity:
    is_enabled: true
  event_subscriptions:
    bot_events:
      - app_home_opened
      - app_mention
      - channel_shared
      - member_joined_channel
      - member_left_channel
      - message.channels
      - message.groups
      - message.im
      - message.mpim
      - reaction_added
      - reaction_removed
      - user_change
