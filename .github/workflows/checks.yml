name: Checks

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        node: [20, 22, 24]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: ${{ matrix.node }}
      # The public test data is not in the repository, so the tests that need it show as skipped here.
      - run: npm test

  package:
    runs-on: ubuntu-latest
    container: node:20-bookworm
    steps:
      - uses: actions/checkout@v4
        with:
          # The released commit is read from the history.
          fetch-depth: 0
      - run: git config --global --add safe.directory '*'
      - run: apt-get update && apt-get install -y chromium redis-server
      - run: npm run lint
      - run: npm run check:layers
      - run: npm run typecheck
      - run: npm run check:api
      - run: npm run test:released
      - run: npm run test:queue
      - run: npm run test:browser
      - run: npm run check:install
