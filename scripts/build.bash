# What the scripts share. They call these functions from the project's root.

cores=$(env -u OMP_NUM_THREADS nproc)

# Where scripts/setup puts conda-forge's packages, and its copy of the list once they are there.
environment=$PWD/build-environment
environment_stamp=$environment/environment.yml

enter_environment() {
  [[ ${RANKWISE_SETUP:-} != none && -e $environment_stamp ]] || return 0
  export PATH=$environment/bin:$PATH CMAKE_PREFIX_PATH=$environment CC=gcc CXX=g++
}

# configure PRESET [CMAKE OPTION...]
configure() {
  local generator="Unix Makefiles"
  if command -v ninja >/dev/null; then generator=Ninja; fi
  # Unlike -G, the variable yields to a build folder that already has a generator.
  CMAKE_GENERATOR=${CMAKE_GENERATOR:-$generator} cmake --preset "$@"
}

# build PRESET [CMAKE --build OPTION...] prints nothing when there is nothing to do.
build() {
  cmake --build --preset "$@" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$cores}" |
    sed -uE '/Re-checking globbed|^ninja: no work to do|Built target |^$/d'
}

# Holds build/ until the calling shell or subshell ends. Some cluster file systems have no locks.
lock_build_folder() {
  mkdir -p build
  exec 9>build/.lock
  flock 9 2>/dev/null || true
}
