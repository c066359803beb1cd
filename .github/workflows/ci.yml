name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

# Both jobs run in a Debian container. The runner's own MySQL would clash with the MariaDB that .ci/run installs.
jobs:
  all:
    name: Lint and tests
    runs-on: ubuntu-latest
    timeout-minutes: 120
    container:
      image: node:20-bookworm
      # Chromium needs the shared memory, and the servers that the tests stop need a process to reap them.
      options: --init --shm-size 1g
    steps:
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: .ci/run

  mysql:
    name: MySQL 8.4
    runs-on: ubuntu-latest
    timeout-minutes: 60
    container: node:24-bookworm
    services:
      mysql:
        image: mysql:8.4
        env:
          MYSQL_ALLOW_EMPTY_PASSWORD: 'yes'
        options: --health-cmd "mysqladmin ping -h 127.0.0.1" --health-interval 5s --health-retries 24
    env:
      TEST_MYSQL_URL: mysql://root@mysql:3306/mysql
    steps:
      - uses: actions/checkout@v4
      - run: npm ci --no-audit --no-fund
      - run: npx vitest run --project mysql --project slow-mysql
      # The other tests that use a MySQL server.
      - run: >-
          npx vitest run --project once --project slow-once
          test/cli test/databases test/hibernate test/indexes test/laws test/server/federation test/source
