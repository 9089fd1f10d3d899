# A GitHub Actions workflow for a repository that holds an OMS. Copy it to .github/workflows/.
# It expects gatecert among the devDependencies of package.json. Put your own commands in `env`,
# and your build before the steps that run them.
name: gatecert

on: [push, pull_request]

permissions:
  contents: read

# Every shard must have the same settings, or the merge refuses them.
env:
  GATECERT_PROTOCOL: sse-auction
  GATECERT_RUN: python3 node_modules/gatecert/examples/python-oms/oms.py --port {port} --state {dir}
  GATECERT_DRIVER: python3 node_modules/gatecert/examples/python-oms/driver.py --state {dir}
  GATECERT_CODEC: python3 node_modules/gatecert/examples/codecs/adapter.py

jobs:
  certify:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2, 3]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 22, cache: npm }
      - run: npm ci
      - run: npm exec --no -- gatecert certify oms --shard ${{ matrix.shard }}/${{ strategy.job-total }} --out shard
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: shard-${{ matrix.shard }}
          path: shard
          overwrite: true

  # A shard alone is never more than `incomplete`. This job gives the verdict, and fails if a shard is missing.
  verdict:
    needs: certify
    if: ${{ !cancelled() }}
    runs-on: ubuntu-latest
    timeout-minutes: 10
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 22, cache: npm }
      - run: npm ci
      - uses: actions/download-artifact@v4
        with: { pattern: shard-*, path: shards }
      - run: npm exec --no -- gatecert report shards/* --require-complete --out certification
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with: { name: certification, path: certification, overwrite: true }

  codec:
    runs-on: ubuntu-latest
    timeout-minutes: 10
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 22, cache: npm }
      - run: npm ci
      - run: npm exec --no -- gatecert vectors --require-complete --out codec/vectors
      - run: npm exec --no -- gatecert fuzz --time 60 --seed ${{ github.run_number }} --corpus codec/corpus --out codec/fuzz
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with: { name: codec, path: codec, overwrite: true }
