"""A recipe for Spack 1.0 and later. It is untested: Spack has never run it."""

from pathlib import Path

from spack.package import depends_on, variant, version
from spack_repo.builtin.build_systems.cmake import CMakePackage


class Rankwise(CMakePackage):  # type: ignore[misc]
    """Visits every object of a combinatorial family, on a laptop or a cluster."""

    # The checkout that holds this recipe.
    git = Path(__file__).resolve().parents[5].as_uri()

    version("main", branch="main")

    variant("mpi", default=True, description="Run under mpirun and srun")

    depends_on("c", type="build")
    depends_on("cxx", type="build")
    depends_on("cmake@3.22:", type="build")
    depends_on("mpi", when="+mpi")
    depends_on("boost+graph+regex")
    depends_on("cli11")
    depends_on("flint@2.9:")
    depends_on("fmt@9:")
    depends_on("gmp+cxx")
    depends_on("hdf5~mpi")
    depends_on("highway@1:")
    depends_on("intel-tbb@2021:")
    depends_on("libmd")
    depends_on("nlohmann-json")
    depends_on("utf8proc")
    depends_on("zlib-api")

    def cmake_args(self) -> list[str]:
        return [
            self.define_from_variant("RANKWISE_MPI", "mpi"),
            self.define("RANKWISE_TESTS", False),
            self.define("RANKWISE_BENCHMARKS", False),
        ]
