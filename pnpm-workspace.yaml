packages:
  - packages/*
  - apps/*
  - conformance
engineStrict: true
allowBuilds:
  better-sqlite3: true
  classic-level: false
  esbuild: false
  usearch: false
