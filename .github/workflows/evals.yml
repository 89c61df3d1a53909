# Runs the example suite. For your own, change the two paths, and give the job your model's key if you use one.
name: Evaluations

on:
  pull_request:
  push:
    branches: [main]

permissions:
  contents: read

env:
  DOCUMENTS: examples
  SUITE: evals/suite.yaml
  KB_CACHE_DIR: .footnote/models

jobs:
  evaluate:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-node@v6
        with:
          node-version: 22
          cache: npm
      - run: npm ci
      # The data folder holds the last run that passed, which "noRegression: previous" compares with.
      - uses: actions/cache@v5
        with:
          path: .footnote
          key: footnote-${{ github.run_id }}
          restore-keys: footnote-
      - run: npx --no kb ingest "$DOCUMENTS"
      - run: npx --no kb eval run "$SUITE" -o reports/run.xml -o reports/run.md -o reports/run.json -o reports/run.pdf
      - if: ${{ !cancelled() && hashFiles('reports/run.md') != '' }}
        run: cat reports/run.md >> "$GITHUB_STEP_SUMMARY"
      - if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v7
        with:
          name: evaluation
          path: reports
