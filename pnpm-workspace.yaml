packages:
  - packages/*
  - apps/*
  - conformance
engineStrict: true
pnpmfile: tooling/packaging/pnpm-hooks.cjs
updateNotifier: false
allowBuilds:
  better-sqlite3: true
  classic-level: false
  esbuild: false
  usearch: false
