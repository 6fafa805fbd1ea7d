name: build
on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:
permissions:
  contents: read
defaults:
  run:
    shell: bash

jobs:
  linux:
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 90
    steps:
      - run: apt-get update && apt-get install --yes git ca-certificates
      - uses: actions/checkout@v4
      - run: .ci/run
      - run: packaging/check-tool
      - uses: actions/upload-artifact@v4
        with:
          name: linux
          path: |
            build-portable/bcontour[-_]*
            build-site

  others:
    strategy:
      fail-fast: false
      matrix:
        include:
          - {system: windows-latest, triplet: x64-windows-static-md, compiler: cl}
          - {system: macos-latest, triplet: arm64-osx, compiler: clang++}
    runs-on: ${{ matrix.system }}
    env:
      CXX: ${{ matrix.compiler }}
      VCPKG_DEFAULT_TRIPLET: ${{ matrix.triplet }}
      PORTS: ${{ github.workspace }}/build-vcpkg
    steps:
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - uses: ilammy/msvc-dev-cmd@v1
      - run: packaging/vcpkg-dependencies "$PORTS" cli11 doctest fmt netcdf-c qhull zlib
      - run: >-
          cmake --preset portable --toolchain "$PORTS/scripts/buildsystems/vcpkg.cmake"
          -DVCPKG_MANIFEST_MODE=OFF -DVCPKG_TARGET_TRIPLET="$VCPKG_DEFAULT_TRIPLET" -DBUILD_TESTING=ON
      - run: cmake --build build-portable
      # The tests of packaging look for Debian's libraries.
      - run: ctest --test-dir build-portable --output-on-failure --parallel 3 --exclude-regex '^package_'
      - run: cpack
        working-directory: build-portable
      - uses: pypa/cibuildwheel@v3.2.0
        env:
          CMAKE_PREFIX_PATH: ${{ env.PORTS }}/installed/${{ matrix.triplet }}
          MACOSX_DEPLOYMENT_TARGET: "14.0"
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.triplet }}
          path: |
            build-portable/bcontour-*
            wheelhouse

  linux-wheels:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: pypa/cibuildwheel@v3.2.0
      - uses: actions/upload-artifact@v4
        with:
          name: linux-wheels
          path: wheelhouse
