# What Rankwise needs, from conda-forge; see docs/install.md.
name: rankwise
channels: [conda-forge, nodefaults]
dependencies:
  - gxx
  - cmake
  - ninja
  - mpich
  - cli11
  - fmt
  - gmp
  - hdf5
  - libboost-devel
  - libflint
  - libhwy
  - libmd
  - libutf8proc
  - nlohmann_json
  - tbb-devel
  - zlib
  # For `pip install .`
  - python>=3.10
  - pip
  - pybind11
  - scikit-build-core
  # For the tests.
  - gmock
  - gtest
  - h5py
  - nauty
  - numpy
  - pandas
  - pytest
