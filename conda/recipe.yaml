# A recipe for rattler-build, which packs the checkout that holds it. See docs/install.md.
package:
  name: rankwise
  version: 0.1.0

source:
  path: ..

build:
  script:
    - cmake -S . -B build-conda -G Ninja -DCMAKE_INSTALL_PREFIX="$PREFIX" -DCMAKE_INSTALL_LIBDIR=lib
      -DCMAKE_PREFIX_PATH="$PREFIX" -DRANKWISE_TESTS=OFF -DRANKWISE_BENCHMARKS=OFF -DRANKWISE_PYTHON=OFF
    - cmake --build build-conda --parallel "$CPU_COUNT"
    - cmake --install build-conda

requirements:
  build:
    - ${{ compiler('c') }}
    - ${{ compiler('cxx') }}
    - cmake >=3.22
    - ninja
  host:
    - cli11
    - fmt
    - gmp
    - hdf5 * nompi*
    - libboost-devel
    - libflint
    - libhwy
    - libmd
    - libutf8proc
    - mpich
    - nlohmann_json
    - tbb-devel
    - zlib
  run:
    # For plugins.
    - gxx

tests:
  - script:
      - test "$(rankwise count dyck 10)" = 16796
      - rankwise verify dyck 10

about:
  summary: Visit every object of a combinatorial family, on a laptop or a cluster
  license_file: LICENSE
