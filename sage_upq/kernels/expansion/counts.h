// Signed integers of a fixed number of 64-bit limbs, and the meter that reports on long work.
#pragma once
#include <algorithm>
#include <cstdint>
#include <stdexcept>
#include <vector>

typedef uint64_t Limb;

// The message that tells this overflow from any other, which more limbs would not cure.
constexpr const char *TOO_FEW_LIMBS = "a count needs more limbs";

// Two's complement, lowest limb first. A result that nears the top throws, and the caller starts again with more.
struct Counts {
    size_t limbs;

    static void check(__int128 top) {
        if (top >= (int64_t(1) << 62) || top <= -(int64_t(1) << 62)) throw std::overflow_error(TOO_FEW_LIMBS);
    }

    bool is_zero(const Limb *x) const {
        for (size_t j = 0; j < limbs; j++)
            if (x[j]) return false;
        return true;
    }

    // total += times * x
    void add(Limb *total, const Limb *x, int64_t times = 1) const {
        __int128 carry = 0;
        for (size_t j = 0; j + 1 < limbs; j++) {
            carry += __int128(x[j]) * times + total[j];
            total[j] = Limb(carry);
            carry >>= 64;
        }
        carry += __int128(int64_t(x[limbs - 1])) * times + int64_t(total[limbs - 1]);
        check(carry);
        total[limbs - 1] = Limb(carry);
    }

    // Divide by a positive divisor of x.
    void divide(Limb *x, int64_t divisor) const {
        int64_t top = x[limbs - 1], remainder = (top % divisor + divisor) % divisor;
        x[limbs - 1] = (top - remainder) / divisor;
        for (size_t j = limbs - 1; j--;) {
            unsigned __int128 part = (unsigned __int128)remainder << 64 | x[j];
            x[j] = Limb(part / divisor);
            remainder = int64_t(part % divisor);
        }
    }
};

// Reports go to Python, which may pause the work there, or answer with an exception: Ctrl-C, or no memory left.
struct Meter {
    // A report takes a microsecond, and this many steps take some hundreds.
    static constexpr size_t STEPS_PER_REPORT = 1 << 16;
    // To fill this many bytes takes longer than a report.
    static constexpr size_t BYTES_UNASKED = 1 << 16;

    int (*report)(void *owner, size_t bytes, double done);
    void *owner;
    size_t steps = 0;
    double done = 0;  // the share of the work, for a progress bar

    // Report, and ask for room for so many bytes.
    void flush(size_t bytes = 0) {
        if (report(owner, bytes, done) < 0) throw std::runtime_error("stopped");
        steps = 0;
    }

    // Ask for room for so many bytes, if they are enough to matter.
    void ask(size_t bytes) {
        if (bytes > BYTES_UNASKED) flush(bytes);
    }

    // Count steps, each of which handles about one word.
    void count(size_t more) {
        steps += more;
        if (steps > STEPS_PER_REPORT) flush();
    }
};
