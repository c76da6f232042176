name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 40
    # .ci/run installs Debian's packages. Ubuntu has no firefox-esr, and its Chromium is a snap.
    container:
      image: debian:12
      # The tests of stopping need an init to reap processes, and browsers need more than Docker's 64 MB.
      options: --init --shm-size=1g
    steps:
      - name: Install Git and Python
        run: |
          apt-get update -qq
          apt-get install -y -qq --no-install-recommends ca-certificates git python3
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - name: Lint, build the manual and test
        # Firefox refuses to run as root in a home that another user owns, as the runner's is.
        run: HOME=/root .ci/run
