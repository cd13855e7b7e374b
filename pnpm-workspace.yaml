packages:
  - packages/*
  - apps/*
  - bench
  - examples
  - soak
  - tooling

engineStrict: true
lockfileIncludeTarballUrl: false
ignoredBuiltDependencies:
  - esbuild
  - msgpackr-extract
  - pnpm

# The tools belong to tooling/, since npm would resolve the root's own on every install from a git URL.
# They are hoisted so that every package can use them.
publicHoistPattern:
  - "@arethetypeswrong/cli"
  - "@biomejs/biome"
  - "@changesets/cli"
  - "@types/node"
  - "assemblyscript"
  - "esbuild"
  - "fast-check"
  - "pnpm"
  - "publint"
  - "tsx"
  - "typedoc"
  - "typescript"
  - "vite"
  - "vitest"

# pnpm may hoist any version that it has, so each hoisted tool must have only one.
overrides:
  "@arethetypeswrong/core>typescript": 5.9.3
  "@manypkg/find-root>@types/node": "-"
  "apache-arrow>@types/node": "-"
