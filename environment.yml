# What `pip install .` needs, but for the headers of Random123; see docs/install.md.
name: rankwise
channels: [conda-forge]
dependencies:
  - python>=3.10
  - pip
  - scikit-build-core
  - pybind11
  - cmake
  - ninja
  - tbb-devel
  - hdf5
  - gmp
  - cli11
  - nlohmann_json
  - libmd
  - libboost-devel
  - libutf8proc
  - zlib
  # Later versions of these are not supported yet.
  - gxx<14
  - libflint<3
  - libhwy<1.2
  - fmt<11
  # Optional.
  - numpy
  - pandas
  - pytest
