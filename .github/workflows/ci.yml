name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - if: runner.os == 'Linux'
        run: sudo apt-get update && sudo apt-get install -y pulseaudio pulseaudio-utils sox libsox-fmt-mp3 opus-tools nginx-light
      - run: dotnet build Realtime.sln
      - run: dotnet format Realtime.sln --verify-no-changes --no-restore
      # The recordings may not be passed on, so here the tests that need them skip instead of failing.
      - run: CI=false dotnet test --no-build
        shell: bash
      - run: dotnet pack Realtime.sln
