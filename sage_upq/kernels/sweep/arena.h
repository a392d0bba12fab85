// The memory of a long pass. Blocks come and go by the thousand, and from malloc each would be faulted in afresh,
// which takes a third of the time on one thread and leaves nothing of the gain from two.
#pragma once
#include <sys/mman.h>

#include <cstdlib>
#include <map>

class Arena {
public:
    ~Arena() { release(); }

    // Set address space aside. What does not fit in it, for its gaps or because this failed, comes from malloc.
    void reserve(size_t bytes) {
        void *found = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        if (found == MAP_FAILED) return;
        start = static_cast<char *>(found);
        size = bytes;
        gaps[start] = size;
#ifdef MADV_HUGEPAGE
        madvise(start, size, MADV_HUGEPAGE);
#endif
    }

    // Return memory from the first gap that is long enough, or null.
    void *take(size_t bytes) {
        bytes = (bytes + 63) / 64 * 64;
        for (auto [place, length] : gaps) {
            if (length < bytes) continue;
            gaps.erase(place);
            if (length > bytes) gaps[place + bytes] = length - bytes;
            taken[place] = bytes;
            return place;
        }
        return malloc(bytes);
    }

    void give(void *memory) {
        auto block = taken.find(static_cast<char *>(memory));
        if (block == taken.end()) return free(memory);
        auto gap = gaps.insert(taken.extract(block)).position;  // moving the entry allocates nothing, so it cannot fail
        if (auto next = std::next(gap); next != gaps.end()) join(gap, next);
        if (gap != gaps.begin()) join(std::prev(gap), gap);
    }

    void release() {
        if (start) munmap(start, size);
        start = nullptr;
        gaps.clear();
    }

private:
    typedef std::map<char *, size_t> Lengths;
    char *start = nullptr;
    size_t size = 0;
    Lengths gaps, taken;

    void join(Lengths::iterator left, Lengths::iterator right) {
        if (left->first + left->second != right->first) return;
        left->second += right->second;
        gaps.erase(right);
    }
};
