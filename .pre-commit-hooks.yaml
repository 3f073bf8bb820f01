- id: spoor
  name: Spoor
  description: Refuse a commit that lets untrusted data reach a dangerous call.
  language: golang
  entry: spoor scan --diff-base HEAD
  files: \.(java|[cm]?[jt]s|[jt]sx|xml)$
  # A flow crosses files, so the whole project is scanned.
  pass_filenames: false
