name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: write

jobs:
  release:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - run: scripts/release.sh archives
      - run: gh release create "$GITHUB_REF_NAME" archives/* --notes-file CHANGELOG.md
        env:
          GH_TOKEN: ${{ github.token }}
