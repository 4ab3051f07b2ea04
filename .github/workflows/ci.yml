name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install -y --no-install-recommends \
            pulseaudio pulseaudio-utils sox libsox-fmt-base libsox-fmt-mp3 opus-tools ffmpeg flite nginx-light
      - run: dotnet build Realtime.sln
      - if: runner.os == 'Linux'
        run: dotnet format Realtime.sln --verify-no-changes --no-restore
      # With CI set, a test that lacks a recording or a program fails instead of skipping. The recordings may not be passed on.
      - run: CI=false dotnet test Realtime.sln --no-build
      - run: dotnet pack Realtime.sln
