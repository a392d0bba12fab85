// The walls of a list of integer vectors that span, and the wall of every subset that spans one.
#pragma once
#include <algorithm>
#include <cstdint>
#include <map>
#include <numeric>
#include <stdexcept>
#include <vector>

typedef std::vector<int64_t> Vector;

class Walls {
public:
    const size_t count, rank;
    const std::vector<Vector> vectors;
    std::vector<Vector> normals;  // primitive, and positive on the direction that points are moved in
    std::vector<Vector> heights;  // of each wall's normal on the vectors
    int64_t period = 1;           // the least common multiple of the heights
    int64_t largest = 1;          // among the heights and the normals' entries
    uint64_t torus_points = 0;    // of all the bases; each has as many as the absolute value of its determinant
    int64_t largest_torus = 0;

    // These keep every product and sum, here and in a pass, within 64 bits.
    static constexpr int64_t MOST_ENTRY = 1 << 20, MOST_MINOR = int64_t(1) << 31, MOST_PERIOD = 1 << 16;

    Walls(const std::vector<Vector> &vectors, size_t rank) : count(vectors.size()), rank(rank), vectors(vectors) {
        choose.assign(rank + 1, std::vector<uint64_t>(count + 1, 0));
        choose[0].assign(count + 1, 1);
        for (size_t k = 1; k <= rank; k++)
            for (size_t n = 1; n <= count; n++) choose[k][n] = choose[k][n - 1] + choose[k - 1][n - 1];
        wall_of.assign(choose[rank - 1][count], -1);
        forms.assign(rank, std::vector<Vector>(rank, Vector(rank)));
        for (size_t j = 0; j < rank; j++) forms[rank - 1][j][j] = 1;
    }

    // Subsets are numbered in colexicographic order, so those with one last vector are a range of numbers.
    uint64_t subsets() const { return choose[rank][count]; }

    // Find the walls whose subsets end with the vector `last`. In rank 1 the only wall is that of the empty set.
    void find(size_t last) {
        if (rank > 1) return extend(rank - 1, last, 0, 1);
        wall_of[0] = wall(forms[0][0]);
        count_basis(heights[0][last]);
    }

    std::vector<size_t> subset(uint64_t number) const {
        std::vector<size_t> found(rank);
        for (size_t k = rank, n = count; k; k--) {
            while (choose[k][n] > number) n--;
            found[k - 1] = n;
            number -= choose[k][n];
        }
        return found;
    }

    static void advance(std::vector<size_t> &subset) {
        size_t k = 0;
        for (; k + 1 < subset.size() && subset[k] + 1 == subset[k + 1]; k++) subset[k] = k;
        subset[k]++;
    }

    // If the subset is a basis, list the wall opposite each of its vectors.
    bool facets(const std::vector<size_t> &subset, std::vector<size_t> &found) const {
        uint64_t number = 0;
        for (size_t k = 1; k < rank; k++) number += choose[k][subset[k]];
        if (wall_of[number] < 0 || !heights[wall_of[number]][subset[0]]) return false;
        for (size_t k = 0; k < rank; k++) {
            if (k) number += choose[k][subset[k - 1]] - choose[k][subset[k]];
            found[k] = wall_of[number];
        }
        return true;
    }

    // The basis that is first in the order of the subsets. It is made greedily, from the first vectors.
    std::vector<size_t> first_basis() const {
        std::vector<size_t> basis = subset(0), ignored(rank);
        while (!facets(basis, ignored)) advance(basis);
        return basis;
    }

private:
    std::vector<std::vector<uint64_t>> choose;
    std::vector<int32_t> wall_of;
    std::vector<std::vector<Vector>> forms;  // forms[k] begins with k + 1 that vanish on the vectors taken so far
    std::map<Vector, int32_t> known;

    static int64_t dot(const Vector &x, const Vector &y) { return std::inner_product(x.begin(), x.end(), y.begin(), int64_t(0)); }

    static int64_t checked(int64_t x, int64_t limit) {
        if (std::abs(x) >= limit) throw std::overflow_error("a minor is too large");
        return x;
    }

    void count_basis(int64_t determinant) {
        const int64_t points = std::abs(checked(determinant, MOST_MINOR));
        torus_points += points;
        largest_torus = std::max(largest_torus, points);
    }

    // Take a vector as the `place`-th of the subset, from 1, and then all choices of those before it.
    //
    // This is Bareiss's elimination: each step divides exactly by the `previous` pivot, and leaves minors of the vectors
    // taken. So the last form gives the determinant of those vectors and one more.
    void extend(size_t place, size_t index, uint64_t number, int64_t previous) {
        const std::vector<Vector> &before = forms[place];
        size_t pivot = 0;
        while (pivot <= place && !dot(before[pivot], vectors[index])) pivot++;
        if (pivot > place) return;  // the vector is in the span of those already taken
        const int64_t lead = checked(dot(before[pivot], vectors[index]), MOST_MINOR);
        for (size_t k = 0; k < place; k++) {
            const Vector &other = before[k < pivot ? k : k + 1];
            const int64_t value = checked(dot(other, vectors[index]), MOST_MINOR);
            for (size_t j = 0; j < rank; j++) {
                const int64_t entry = lead * other[j] - value * before[pivot][j];
                forms[place - 1][k][j] = checked(std::abs(previous) == 1 ? entry : entry / previous, MOST_MINOR);
            }
        }
        number += choose[place][index];
        if (place == 1) return finish(forms[0][0], number, index);
        for (size_t earlier = place - 2; earlier < index; earlier++) extend(place - 1, earlier, number, lead);
    }

    // Record the wall of a subset from its minors, and the bases that add a vector before the subset's `first`.
    void finish(Vector &minors, uint64_t number, size_t first) {
        int64_t content = 0;
        for (size_t j = 0; j < rank && content != 1; j++) content = std::gcd(content, minors[j]);
        for (int64_t &entry : minors) entry = checked(content == 1 ? entry : entry / content, MOST_ENTRY);
        wall_of[number] = wall(minors);
        for (size_t index = 0; index < first; index++) count_basis(content * heights[wall_of[number]][index]);
    }

    // Points are moved off the walls by the sum of the vectors, then by e_1, e_2, ..., in lexicographic order.
    int32_t wall(Vector &normal) {
        auto flip = [](Vector &x) { for (int64_t &entry : x) entry = -entry; };
        if (*std::find_if(normal.begin(), normal.end(), [](int64_t entry) { return entry; }) < 0) flip(normal);
        auto [place, is_new] = known.try_emplace(normal, normals.size());
        if (is_new) {
            Vector values;
            for (const Vector &vector : vectors) values.push_back(checked(dot(normal, vector), MOST_ENTRY));
            if (std::accumulate(values.begin(), values.end(), int64_t(0)) < 0) {
                flip(normal);
                flip(values);
            }
            for (int64_t value : values) {
                if (value) period = std::lcm(period, value);
                if (period > MOST_PERIOD) throw std::overflow_error("the period is too long");
            }
            for (const Vector *entries : {&normal, &values})
                for (int64_t entry : *entries) largest = std::max(largest, std::abs(entry));
            normals.push_back(normal);
            heights.push_back(values);
        }
        return place->second;
    }
};
