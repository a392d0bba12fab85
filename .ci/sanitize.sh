#!/bin/sh
# Build a copy of the package with AddressSanitizer and UBSan, and run the seeded kernel tests on it (GCC, Linux).
set -eu
python="$PWD/.venv/bin/python"
copy="$PWD/build/sanitize"
# Pausing a kernel copies its stack, which would read the guard zones that AddressSanitizer puts there.
flags="-fsanitize=address,undefined --param=asan-stack=0 -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS"

rm -rf "$copy"
mkdir -p "$copy/source"
cp -R sage_upq pyproject.toml setup.py README.md "$copy/source"
rm -f "$copy"/source/sage_upq/kernels/*/*.so
CFLAGS="$flags" CXXFLAGS="$flags" LDFLAGS="$flags" "$python" -m pip install --quiet --no-deps --target "$copy" "$copy/source"
cp -R tests pyproject.toml "$copy"
cd "$copy"
for kernel in sage_upq/kernels/*/*.so; do
    grep -q __asan_init "$kernel"
done

# Python keeps memory until it exits, so leak reports would be about Python. Sage installs its own signal handlers.
export ASAN_OPTIONS=detect_leaks=0:use_sigaltstack=0:handle_segv=0:handle_sigbus=0:handle_sigfpe=0
LD_PRELOAD="$(g++ -print-file-name=libasan.so) $(g++ -print-file-name=libstdc++.so)" \
    "$python" -m pytest -q --capture=sys tests/kernels tests/tables/test_listing.py::test_atlas \
    tests/counting/test_planner.py tests/counting/test_rays.py tests/algorithms/test_levi.py tests/algorithms/test_schmid.py \
    tests/algorithms/test_by_degree.py
