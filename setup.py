"""Compile the kernels. They need a C++ compiler, and none of Sage's headers."""

from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

headers = [str(path) for path in Path("sage_upq").rglob("*.h")]
extensions = [
    Extension(
        ".".join(source.with_suffix("").parts),
        [str(source)],
        include_dirs=["sage_upq/kernels", str(source.parent)],
        depends=headers,
        language="c++",
        extra_compile_args=["-std=c++17", "-O3", "-g0"],
    )
    for source in sorted(Path("sage_upq").rglob("*.pyx"))
]
directives = {"language_level": 3, "boundscheck": False, "wraparound": False, "cdivision": True}


class BuildAndKeep(build_ext):
    """Also leave the kernels in the checkout, which hides the installed package from a Sage started there."""

    def run(self):
        super().run()
        self.copy_extensions_to_source()


setup(
    ext_modules=cythonize(extensions, build_dir="build", compiler_directives=directives),
    cmdclass={"build_ext": BuildAndKeep},
)
