- id: spoor
  name: Spoor
  description: Refuse a commit that lets untrusted data reach a dangerous call.
  language: golang
  entry: spoor hook
  # Scripts need no extension, and a manifest or a template can open a flow too.
  types: [text]
  exclude: \.(adoc|css|less|md|po|rst|scss|svg|txt)$
  # A flow crosses files, so the whole project is scanned.
  pass_filenames: false
