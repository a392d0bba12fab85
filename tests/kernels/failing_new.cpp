// A replacement for C++'s `new` that fails once, on request. test_allocations.py loads it ahead of the real one.
#include <cstdlib>
#include <new>

// When this is positive, it counts down with each allocation, and the one that brings it to 0 fails.
extern "C" {
long allocations_until_failure = 0;
}

void *operator new(std::size_t size) {
    if (allocations_until_failure > 0 && --allocations_until_failure == 0) throw std::bad_alloc();
    if (void *memory = std::malloc(size ? size : 1)) return memory;
    throw std::bad_alloc();
}
