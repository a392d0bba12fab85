// The terms of a Blattner sum, as a pass over the bases needs them.
#pragma once
#include <atomic>
#include <unordered_map>

#include "lanes.h"
#include "walls.h"

// Return the remainder that is not negative.
inline int64_t modulo(int64_t x, int64_t modulus) {
    const int64_t remainder = x % modulus;
    return remainder < 0 ? remainder + modulus : remainder;
}

// Points of any size. Each coordinate is a few signed limbs, worth powers of 2^32, lowest first.
struct Points {
    static constexpr int LIMB_BITS = 32;

    const int64_t *limbs = nullptr;
    size_t length = 0, depth = 0;  // limbs for each point, and for each coordinate

    const int64_t *at(size_t point, size_t coordinate) const { return limbs + point * length + coordinate * depth; }

    bool is_behind(size_t point, const Vector &normal) const {
        int64_t carry = 0;
        for (size_t k = 0; k < depth; k++) {
            carry >>= LIMB_BITS;
            for (size_t j = 0; j < normal.size(); j++) carry += normal[j] * at(point, j)[k];
        }
        return carry < 0;
    }

    int64_t modulo(size_t point, size_t coordinate, int64_t modulus) const {
        int64_t residue = 0;
        for (size_t k = depth; k--;) residue = ::modulo((residue << LIMB_BITS) + at(point, coordinate)[k], modulus);
        return residue;
    }
};

enum Question { COUNT, VOLUME, LINE };

struct SignedPoints {
    Question question;
    size_t count;
    const int64_t *signs;
    Points points, velocities;
    // If there are any, each term stands for these multiples of the count at its point plus these shifts.
    std::vector<Vector> shifts;
    Vector multiples;

    // For each wall, a bit for each term: whether it is, or starts, on the positive side.
    size_t words;
    std::vector<uint64_t> ahead;
    // On a line: for each wall and term, the index of the time when it changes sides, or `times` if it never does.
    const int32_t *changes;
    int32_t times;

    std::atomic<bool> stopped{false};

    // The loops over a torus ask this too, since one basis can have millions of points.
    bool is_stopped() const { return stopped.load(std::memory_order_relaxed); }

    const uint64_t *ahead_of(size_t wall) const { return &ahead[wall * words]; }
    bool is_ahead(size_t wall, size_t term) const { return ahead_of(wall)[term / 64] >> term % 64 & 1; }

    void place(const Walls &walls, size_t wall, const Points &topes) {
        for (size_t term = 0; term < count; term++)
            ahead[wall * words + term / 64] |= uint64_t(!topes.is_behind(term, walls.normals[wall])) << term % 64;
    }
};

// What a pass returns. A count or a volume has the one key 0. On a line, the key time * period + c holds the
// coefficients of the polynomial that is added at that time, with the factor root^(c t).
struct Sums {
    std::unordered_map<int64_t, size_t> place;
    std::vector<int64_t> keys;
    std::vector<Lanes> coefficients;
    Lanes denominators;  // their product, so 0 where the weights were not generic

    Lanes *at(int64_t key, size_t width) {
        auto [found, is_new] = place.try_emplace(key, coefficients.size());
        if (is_new) {
            keys.push_back(key);
            coefficients.resize(coefficients.size() + width);
        }
        return &coefficients[found->second];
    }
};

// Eight primes, with all that depends only on them and on the walls. Numbers are in Montgomery's form.
struct Field {
    Moduli moduli;
    Lanes one, low, high, shift;  // R; R^2 and 2^31 R^2, to bring in an integer; and minus the bias that makes it positive
    std::vector<Lanes> roots;     // the powers of a root of unity whose order is the period
    std::vector<Lanes> reciprocals, over_factorials;
    // For a vector with the phase c, write 1 / (1 - root^-c e^x) as f(x) times `leads[c]`, or over -x if c is 0, with
    // f(0) = 1. Row c of `slopes` has the coefficients of x f'(x) / f(x).
    std::vector<Lanes> leads;
    std::vector<std::vector<Lanes>> slopes;
};

// The coordinates of some points, modulo the primes of a field and modulo the period.
struct Reduced {
    std::vector<Lanes> residues;
    std::vector<uint32_t> phases;
};

struct Residues {
    Reduced points, velocities;
};
